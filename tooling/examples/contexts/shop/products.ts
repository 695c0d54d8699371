import { defineModule } from '@maxiter/core';
import { database } from '@maxiter/database';

export const products = defineModule({ name: 'products', imports: [database] });
