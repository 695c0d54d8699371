import type { Migration } from '@maxiter/database';

export const {%= name.camel %}: Migration = {
  async up(db) {
    await db.schema
      .alterTable('{%= table %}')
{% for (const field of fields) { -%}
      .addColumn('{%= field.name %}', '{%= field.column %}'{%= field.optional ? '' : `, (column) => column.notNull().defaultTo(${field.blank})` %})
{% } -%}
      .execute();
  },
  async down(db) {
    await db.schema
      .alterTable('{%= table %}')
{% for (const field of fields) { -%}
      .dropColumn('{%= field.name %}')
{% } -%}
      .execute();
  },
};
