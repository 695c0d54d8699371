import { MaxiterError } from '@maxiter/core';
import type { Generated, Selectable } from 'kysely';
import { columns } from '../columns.ts';
import type { Database } from '../database.ts';
import { codeOf } from '../errors.ts';
import type { TableNames } from '../sql/table-names.ts';
import { type ObjectKind, type SchemaObject, listObjects } from './catalog.ts';

/** The layout of the two tables. A later one may add columns; one that breaks readers raises this. */
const FORMAT = 1;

export const HISTORY_TABLES = ['maxiter_migrations', 'maxiter_objects'];

export interface HistoryTables {
  /** One row for each applied migration; `id` is the order of applying. */
  maxiter_migrations: {
    id: Generated<number>;
    format: number;
    instance: string;
    /** With the prefix, it tells a renamed mount from a removed one. */
    module: string;
    table_prefix: string;
    name: string;
    batch: number;
    applied_at: Date;
  };
  /**
   * What each instance's migrations have created. A prefix alone cannot tell: it may be empty or
   * shared with adopted tables, and a shortened name cannot be lengthened again.
   */
  maxiter_objects: {
    id: Generated<number>;
    instance: string;
    kind: ObjectKind;
    name: string;
    stored_name: string;
  };
}

export type Applied = Selectable<HistoryTables['maxiter_migrations']>;
export type Owned = SchemaObject & { instance: string; localName: string };

const keyOf = (kind: string, name: string) => `${kind} ${name}`;

export class History {
  readonly db: Database;
  readonly #db: Database<HistoryTables>;

  /** `db` prefixes nothing. */
  constructor(db: Database) {
    this.db = db;
    this.#db = db as unknown as Database<HistoryTables>;
  }

  async create(): Promise<void> {
    const table = (name: string) =>
      this.db.schema
        .createTable(name)
        .ifNotExists()
        .$call(columns.id)
        .addColumn('instance', 'varchar(255)', (column) => column.notNull())
        .addColumn('name', 'varchar(255)', (column) => column.notNull());
    await table('maxiter_migrations')
      .addColumn('module', 'varchar(255)', (column) => column.notNull())
      .addColumn('table_prefix', 'varchar(64)', (column) => column.notNull())
      .addColumn('batch', 'integer', (column) => column.notNull())
      .addColumn('applied_at', 'timestamp', (column) => column.notNull())
      .addColumn('format', 'integer', (column) => column.notNull())
      .addUniqueConstraint('maxiter_migrations_once', ['instance', 'name'])
      .execute();
    await table('maxiter_objects')
      .addColumn('kind', 'varchar(32)', (column) => column.notNull())
      .addColumn('stored_name', 'varchar(255)', (column) => column.notNull())
      .execute();
  }

  async applied(): Promise<Applied[]> {
    let rows: Applied[];
    try {
      rows = await this.#db.selectFrom('maxiter_migrations').selectAll().orderBy('id').execute();
    } catch (error) {
      if (codeOf(error) === 'MX_TABLE_MISSING') return [];
      throw error;
    }
    if (rows.every(({ format }) => format <= FORMAT)) return rows;
    throw new MaxiterError(
      'MX_MIGRATION_HISTORY',
      'A newer Maxiter wrote the migration history of this database. Update @maxiter/database.',
    );
  }

  async add(entry: Omit<Applied, 'id' | 'format' | 'applied_at'>): Promise<void> {
    const row = { ...entry, format: FORMAT, applied_at: new Date() };
    await this.#db.insertInto('maxiter_migrations').values(row).execute();
  }

  async remove({ id }: Applied): Promise<void> {
    await this.#db.deleteFrom('maxiter_migrations').where('id', '=', id).execute();
  }

  async forget(instances: string[]): Promise<void> {
    await this.#db.deleteFrom('maxiter_migrations').where('instance', 'in', instances).execute();
    await this.#db.deleteFrom('maxiter_objects').where('instance', 'in', instances).execute();
  }

  /** Those of the instances' recorded objects that exist, oldest first. */
  async owned(instances: string[]): Promise<Owned[]> {
    const existing = Map.groupBy(await listObjects(this.db), (it) => keyOf(it.kind, it.name));
    const recorded = await this.#db
      .selectFrom('maxiter_objects')
      .selectAll()
      .where('instance', 'in', instances)
      .orderBy('id')
      .execute();
    return recorded.flatMap(({ instance, kind, name, stored_name }) =>
      (existing.get(keyOf(kind, stored_name)) ?? []).map((it) => ({
        ...it,
        instance,
        localName: name,
      })),
    );
  }

  /** Records what has appeared since `before` as the instance's, and forgets what has gone. */
  async recordChanges(tables: TableNames, before: SchemaObject[]): Promise<void> {
    const old = new Map(before.map((it) => [keyOf(it.kind, it.name), it]));
    const now = new Map((await listObjects(this.db)).map((it) => [keyOf(it.kind, it.name), it]));
    for (const [key, { kind, name }] of new Map([...old, ...now])) {
      if (old.has(key) && now.has(key)) continue;
      await this.#db
        .deleteFrom('maxiter_objects')
        .where('kind', '=', kind)
        .where('stored_name', '=', name)
        .execute();
      // The names that the database makes up for indexes and constraints are its own affair.
      if (now.has(key) && (kind === 'table' || kind === 'view' || tables.issued(name))) {
        const row = {
          instance: tables.instance,
          kind,
          name: tables.localName(name),
          stored_name: name,
        };
        await this.#db.insertInto('maxiter_objects').values(row).execute();
      }
    }
  }

  async move(
    from: string,
    to: TableNames,
    renamed: readonly (Owned & { to: string })[],
  ): Promise<void> {
    const { instance, prefix } = to;
    for (const { kind, name, to: stored_name } of renamed) {
      await this.#db
        .updateTable('maxiter_objects')
        .set({ stored_name })
        .where((eb) => eb.and({ instance: from, kind, stored_name: name }))
        .execute();
    }
    await this.#db
      .updateTable('maxiter_objects')
      .set({ instance })
      .where('instance', '=', from)
      .execute();
    await this.#db
      .updateTable('maxiter_migrations')
      .set({ instance, table_prefix: prefix })
      .where('instance', '=', from)
      .execute();
  }
}
