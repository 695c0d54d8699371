import { type CreateTableBuilder, sql } from 'kysely';
import { TENANT_COLUMN } from './errors.ts';

type Table<Name extends string, Columns extends string> = CreateTableBuilder<Name, Columns>;

/** The columns that a Model expects, for `createTable('posts').$call(columns.id)`. */
export const columns = Object.freeze({
  /** `id`: a 64-bit primary key that the database numbers. Refer to it with an `'integer'`. */
  id: <N extends string, C extends string>(table: Table<N, C>): Table<N, C | 'id'> =>
    table.addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement()),

  /** `id`: a UUID primary key, which a Model with `uuid: true` fills in. */
  uuid: <N extends string, C extends string>(table: Table<N, C>): Table<N, C | 'id'> =>
    table.addColumn('id', 'uuid', (column) => column.primaryKey()),

  /** `created_at` and `updated_at`, both defaulting to the present time. */
  timestamps: <N extends string, C extends string>(
    table: Table<N, C>,
  ): Table<N, C | 'created_at' | 'updated_at'> =>
    table
      .addColumn('created_at', 'timestamp', (at) => at.notNull().defaultTo(sql`current_timestamp`))
      .addColumn('updated_at', 'timestamp', (at) => at.notNull().defaultTo(sql`current_timestamp`)),

  /** `deleted_at`, for a Model with `softDelete: true`. */
  softDelete: <N extends string, C extends string>(
    table: Table<N, C>,
  ): Table<N, C | 'deleted_at'> => table.addColumn('deleted_at', 'timestamp'),

  /** `version`, from 1, for a Model with `version: true`. */
  version: <N extends string, C extends string>(table: Table<N, C>): Table<N, C | 'version'> =>
    table.addColumn('version', 'integer', (column) => column.notNull().defaultTo(1)),

  /** `tenant_id`, for a Model with `tenant: true`. */
  tenant: <N extends string, C extends string>(table: Table<N, C>): Table<N, C | 'tenant_id'> =>
    table.addColumn(TENANT_COLUMN, 'varchar(190)', (column) => column.notNull()),
});
