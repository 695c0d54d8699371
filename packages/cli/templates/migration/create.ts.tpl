import { columns, type Migration } from '@maxiter/database';

export const {%= name.camel %}: Migration = {
  async up(db) {
    await db.schema
      .createTable('{%= table %}')
      .$call(columns.id)
{% for (const field of fields) { -%}
      .addColumn('{%= field.name %}', '{%= field.column %}'{%= field.optional ? '' : ', (column) => column.notNull()' %})
{% } -%}
      .$call(columns.timestamps)
      .execute();
  },
  down: (db) => db.schema.dropTable('{%= table %}').execute(),
};
