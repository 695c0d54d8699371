import { columns, type Migration } from '@maxiter/database';

export const createTenants: Migration = {
  up: ({ schema }) =>
    schema
      .createTable('tenants')
      .$call(columns.id)
      .$call(columns.tenant)
      .$call(columns.timestamps)
      .addUniqueConstraint('tenants_tenant', ['tenant_id'])
      .execute(),
  down: ({ schema }) => schema.dropTable('tenants').execute(),
};
