import type { Migration } from '@maxiter/database';

export const addVersion: Migration = {
  up: (db) =>
    db.schema
      .alterTable('tasks')
      .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
      .execute(),
  down: (db) => db.schema.alterTable('tasks').dropColumn('version').execute(),
};
