import { columns, type Migration } from '@maxiter/database';

export const createEntries: Migration = {
  async up(db) {
    await db.schema
      .createTable('entries')
      .$call(columns.id)
      .addColumn('subject', 'varchar(190)', (column) => column.notNull())
      .addColumn('author', 'varchar(80)', (column) => column.notNull())
      // No foreign key: comments also run in an app without accounts.
      .addColumn('author_id', 'integer')
      .addColumn('body', 'text', (column) => column.notNull())
      .$call(columns.timestamps)
      .execute();
    await db.schema
      .createIndex('entries_by_subject')
      .on('entries')
      .columns(['subject', 'id'])
      .execute();
  },
  down: (db) => db.schema.dropTable('entries').execute(),
};
