import { defineEvent } from '@maxiter/core';

/** A post has been published, revised or withdrawn. Listeners run inside that transaction. */
export const PostChanged = defineEvent<{ id: number }>('post-changed');
