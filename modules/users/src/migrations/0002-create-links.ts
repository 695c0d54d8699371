import type { Migration } from '@maxiter/database';

export const createLinks: Migration = {
  async up(db) {
    await db.schema
      .createTable('links')
      .addColumn('hash', 'varchar(43)', (column) => column.primaryKey())
      .addColumn('account_id', 'integer', (column) =>
        column.notNull().references('accounts.id').onDelete('cascade'),
      )
      .addColumn('purpose', 'varchar(20)', (column) => column.notNull())
      .addColumn('email', 'varchar(254)', (column) => column.notNull())
      .addColumn('expires_at', 'timestamp', (column) => column.notNull())
      .execute();
    await db.schema.createIndex('links_by_account').on('links').column('account_id').execute();
    await db.schema.createIndex('links_by_expiry').on('links').column('expires_at').execute();
  },
  down: (db) => db.schema.dropTable('links').execute(),
};
