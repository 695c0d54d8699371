import { defineEvent } from '@maxiter/core';

/** An account has been made, by whatever way. Listeners run inside its transaction. */
export const accountCreated = defineEvent<{ id: number }>('accountCreated');
