import { MaxiterError, currentContext } from '@maxiter/core';
import type { SelectQueryBuilder, Selectable } from 'kysely';
import type { Database } from '../database.ts';
import type { Row } from '../drivers/driver.ts';
import { TENANT_COLUMN, modelError } from '../errors.ts';
import { type AnyTables, type Condition, type Order, conditionsOf, eb } from './criteria.ts';

/** What a Model knows about its table. */
export interface ModelOptions<Tables, Name extends keyof Tables, Computed, Key> {
  table: Name;
  /** The primary key's column. Default: `id`. */
  key?: Key;
  /** The key is a UUID, which `create` makes if it is given none. */
  uuid?: boolean;
  /** Keeps `created_at` and `updated_at`. */
  timestamps?: boolean;
  /** `delete` sets `deleted_at`, and reads leave such rows out. */
  softDelete?: boolean;
  /** Filters and fills `tenant_id` from the context, and refuses to run without a tenant. */
  tenant?: boolean;
  /** Counts a row's changes in `version`. An `update` that is given an older one is a 409. */
  version?: boolean;
  /** Fields that code can read but that JSON, spreading and logs leave out. */
  hidden?: readonly (keyof Selectable<Tables[Name]> | keyof Computed)[];
  /** Fields that are derived from each row as it is read. */
  computed?: { [Field in keyof Computed]: (row: Selectable<Tables[Name]>) => Computed[Field] };
  /** The size of a page for which none is asked. Default: 20. */
  pageSize?: number;
  /** Larger pages are cut to this. Default: 100. */
  maxPageSize?: number;
}

export interface Selection {
  where?: object;
  deleted?: 'include' | 'only';
}

type Options = ModelOptions<AnyTables, string, Row, string>;

export const VERSION_COLUMN = 'version';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The untyped inside of a Model: which rows it may see, and how it hands them out. */
export class ModelTable {
  readonly db: Database<AnyTables>;
  readonly name: string;
  readonly key: string;
  readonly options: Options;
  readonly #computed: [string, (row: Row) => unknown][];

  constructor(db: object, options: object) {
    this.db = db as Database<AnyTables>;
    this.options = options as Options;
    this.name = this.options.table;
    this.key = this.options.key ?? 'id';
    this.#computed = Object.entries(this.options.computed ?? {});
  }

  tenant(): string {
    const tenant = currentContext()?.tenant;
    if (tenant !== undefined && tenant !== null && tenant !== '') return tenant;
    throw new MaxiterError(
      'MX_TENANT_MISSING',
      `The model of "${this.name}" is scoped by tenant, but the running context has none. Set ` +
        'ctx.tenant in a middleware, job or command first; to work across tenants, query the Database.',
    );
  }

  conditions({ where, deleted }: Selection): Condition[] {
    const { name, options } = this;
    const conditions = conditionsOf(name, where);
    if (options.tenant) conditions.push(eb(`${name}.${TENANT_COLUMN}`, '=', this.tenant()));
    if (options.softDelete && deleted !== 'include') {
      conditions.push(eb(`${name}.deleted_at`, deleted === 'only' ? 'is not' : 'is', null));
    } else if (deleted === 'only') {
      conditions.push(eb.or([]));
    }
    return conditions;
  }

  /** The condition for one row. A list or an object, as a careless caller may pass, matches none. */
  byKey(id: unknown): object {
    const scalar = typeof id === 'string' || typeof id === 'bigint' || Number.isSafeInteger(id);
    if (!this.options.uuid) return { [this.key]: scalar ? id : [] };
    // PostgreSQL would fail on a malformed UUID where the others find nothing.
    return { [this.key]: typeof id === 'string' && UUID.test(id) ? id.toLowerCase() : [] };
  }

  select(selection: Selection, order: Order = []): SelectQueryBuilder<AnyTables, string, object> {
    let query = this.db.selectFrom(this.name);
    for (const condition of this.conditions(selection)) query = query.where(condition);
    for (const [column, way] of order) query = query.orderBy(`${this.name}.${column}`, way);
    return query;
  }

  /** What an update sets for these changes, or undefined if they change nothing. */
  assignments(given: object): Row | undefined {
    const { options } = this;
    const changes: Row = { ...given };
    if (options.tenant) changes[TENANT_COLUMN] = undefined;
    if (options.version) changes[VERSION_COLUMN] = undefined;
    if (Object.values(changes).every((value) => value === undefined)) return undefined;
    if (options.timestamps) changes.updated_at ??= new Date();
    if (options.version) changes[VERSION_COLUMN] = this.nextVersion();
    return changes;
  }

  nextVersion(): unknown {
    return eb(`${this.name}.${VERSION_COLUMN}`, '+', 1);
  }

  /** Whoever passes a version expects it to be checked. */
  assertUnversioned(values: Row, method: string): void {
    if (!this.options.version || values[VERSION_COLUMN] === undefined) return;
    throw modelError(
      `${method}() on "${this.name}" was given a "version", which only update() checks. Leave it out, or use update().`,
    );
  }

  async update(selection: Selection, given: object): Promise<number> {
    const changes = this.assignments(given);
    if (!changes) return this.count(selection);
    const { numUpdatedRows } = await this.db
      .updateTable(this.name)
      .set(changes)
      .where(eb.and(this.conditions(selection)))
      .executeTakeFirstOrThrow();
    return Number(numUpdatedRows);
  }

  async count(selection: Selection): Promise<number> {
    const counting = this.select(selection).select(eb.fn.countAll<number>().as('count'));
    return (await counting.executeTakeFirstOrThrow()).count;
  }

  async delete(selection: Selection): Promise<number> {
    const { numDeletedRows } = await this.db
      .deleteFrom(this.name)
      .where(eb.and(this.conditions(selection)))
      .executeTakeFirstOrThrow();
    return Number(numDeletedRows);
  }

  present(row: Row): Row {
    for (const [field, compute] of this.#computed) row[field] = compute(row);
    for (const field of this.options.hidden ?? []) {
      if (field in row) Object.defineProperty(row, field, { enumerable: false });
    }
    return row;
  }
}
