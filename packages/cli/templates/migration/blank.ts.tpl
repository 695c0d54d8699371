import type { Migration } from '@maxiter/database';

// It runs only once, so write it before the app next starts or migrates.
export const {%= name.camel %}: Migration = {
  async up(_db) {},
  async down(_db) {},
};
