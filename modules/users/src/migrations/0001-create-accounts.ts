import { columns, type Migration } from '@maxiter/database';

export const createAccounts: Migration = {
  async up(db) {
    await db.schema
      .createTable('accounts')
      .$call(columns.id)
      .addColumn('email', 'varchar(254)', (column) => column.notNull().unique())
      .addColumn('name', 'text', (column) => column.notNull())
      .addColumn('username', 'text')
      .addColumn('username_key', 'varchar(100)', (column) => column.unique())
      .addColumn('bio', 'text')
      .addColumn('image', 'text')
      .addColumn('roles', 'json', (column) => column.notNull())
      .addColumn('tenant', 'varchar(190)', (column) => column.notNull())
      .addColumn('verified_at', 'timestamp')
      .addColumn('credential_version', 'integer', (column) => column.notNull().defaultTo(0))
      .$call(columns.timestamps)
      .execute();
    // Apart from the accounts, which other modules may read.
    await db.schema
      .createTable('passwords')
      .addColumn('account_id', 'integer', (column) =>
        column.primaryKey().references('accounts.id').onDelete('cascade'),
      )
      .addColumn('hash', 'text', (column) => column.notNull())
      .execute();
  },
  async down(db) {
    await db.schema.dropTable('passwords').execute();
    await db.schema.dropTable('accounts').execute();
  },
};
