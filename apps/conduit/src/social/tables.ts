import type { Migration } from '@maxiter/database';
import type { BlogTables } from '@maxiter/module-blog';

export interface Tables {
  follows: { account_id: number; author_id: number };
  favourites: { account_id: number; post_id: number };
  'blog:posts': BlogTables['posts'];
  'blog:tags': BlogTables['tags'];
}

/** A table of accounts and what each has marked. */
const marks = (table: string, column: string, target: string): Migration => ({
  async up(db) {
    await db.schema
      .createTable(table)
      .addColumn('account_id', 'integer', (it) =>
        it.notNull().references('users:accounts.id').onDelete('cascade'),
      )
      .addColumn(column, 'integer', (it) => it.notNull().references(target).onDelete('cascade'))
      .addPrimaryKeyConstraint(`${table}_key`, ['account_id', column])
      .execute();
    await db.schema.createIndex(`${table}_by_target`).on(table).column(column).execute();
  },
  down: (db) => db.schema.dropTable(table).execute(),
});

export const migrations = {
  '0001_create_follows': marks('follows', 'author_id', 'users:accounts.id'),
  '0002_create_favourites': marks('favourites', 'post_id', 'blog:posts.id'),
};
