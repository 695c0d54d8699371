import type { Migration } from '@maxiter/database';

export const createTags: Migration = {
  async up(db) {
    await db.schema
      .createTable('tags')
      .addColumn('post_id', 'integer', (column) =>
        column.notNull().references('posts.id').onDelete('cascade'),
      )
      .addColumn('name', 'varchar(60)', (column) => column.notNull())
      .addPrimaryKeyConstraint('tags_key', ['post_id', 'name'])
      .execute();
    await db.schema.createIndex('tags_by_name').on('tags').columns(['name', 'post_id']).execute();
  },
  down: (db) => db.schema.dropTable('tags').execute(),
};
