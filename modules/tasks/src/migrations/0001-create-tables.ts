import { columns, type Migration } from '@maxiter/database';

export const createTables: Migration = {
  async up({ schema }) {
    await schema
      .createTable('lists')
      .$call(columns.id)
      .$call(columns.tenant)
      .addColumn('name', 'varchar(100)', (column) => column.notNull())
      .$call(columns.timestamps)
      .addUniqueConstraint('lists_name', ['tenant_id', 'name'])
      .execute();
    await schema
      .createTable('tasks')
      .$call(columns.id)
      .$call(columns.tenant)
      .addColumn('list_id', 'integer', (column) =>
        column.notNull().references('lists.id').onDelete('cascade'),
      )
      .addColumn('owner_id', 'integer', (column) => column.notNull())
      .addColumn('title', 'varchar(200)', (column) => column.notNull())
      .addColumn('priority', 'varchar(10)', (column) => column.notNull())
      .addColumn('status', 'varchar(10)', (column) => column.notNull())
      .addColumn('due_on', 'date')
      .addColumn('remind_on', 'date')
      .$call(columns.timestamps)
      .execute();
    await schema.createIndex('tasks_by_list').on('tasks').column('list_id').execute();
    await schema
      .createIndex('tasks_by_tenant')
      .on('tasks')
      .columns(['tenant_id', 'due_on'])
      .execute();
    await schema.createIndex('tasks_to_remind').on('tasks').column('remind_on').execute();
  },
  async down({ schema }) {
    await schema.dropTable('tasks').execute();
    await schema.dropTable('lists').execute();
  },
};
