import { defineEvent } from '@maxiter/core';
import type { Comment } from './models/entries.ts';

/** Emitted in the same transaction before a comment is stored, for a listener to lock its subject. */
export const CommentAdding = defineEvent<{ subject: string }>('comment-adding');

/** Emitted inside the transaction that stores a comment, so a listener that throws refuses it. */
export const CommentAdded = defineEvent<Comment>('comment-added');

/** Emitted inside the transaction that removes a single comment. */
export const CommentRemoved = defineEvent<Comment>('comment-removed');
