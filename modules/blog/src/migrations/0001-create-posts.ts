import { columns, type Migration } from '@maxiter/database';

export const createPosts: Migration = {
  async up(db) {
    await db.schema
      .createTable('posts')
      .$call(columns.id)
      .addColumn('slug', 'varchar(190)', (column) => column.notNull().unique())
      .addColumn('title', 'varchar(200)', (column) => column.notNull())
      .addColumn('summary', 'varchar(300)', (column) => column.notNull())
      .addColumn('body', 'text', (column) => column.notNull())
      // No foreign key: a blog also runs in an app without accounts.
      .addColumn('author_id', 'integer')
      .addColumn('cover', 'varchar(300)')
      .addColumn('comment_count', 'integer', (column) => column.notNull().defaultTo(0))
      .$call(columns.timestamps)
      .execute();
    await db.schema
      .createIndex('posts_by_author')
      .on('posts')
      .columns(['author_id', 'id'])
      .execute();
  },
  down: (db) => db.schema.dropTable('posts').execute(),
};
