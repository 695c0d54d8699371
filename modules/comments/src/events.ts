import { defineEvent } from '@maxiter/core';
import type { Comment } from './models/entries.ts';

/** Emitted inside the transaction that stores a comment, so a listener that throws refuses it. */
export const CommentAdded = defineEvent<Comment>('comment-added');

/** Emitted inside the transaction that removes a single comment. */
export const CommentRemoved = defineEvent<Comment>('comment-removed');
