import { defineModule } from '@maxiter/core';

export const hello = defineModule({ name: 'hello' });
