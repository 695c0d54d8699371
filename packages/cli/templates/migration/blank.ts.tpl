import type { Migration } from '@maxiter/database';

export const {%= name.camel %}: Migration = {
  async up(_db) {},
  async down(_db) {},
};
