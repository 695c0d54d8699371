import { CompiledQuery } from 'kysely';
import type { Dialect } from '../database-url.ts';
import type { Row } from '../drivers/driver.ts';
import { type Type, typeNamed } from './values/types.ts';

/** Something that the database has been asked about its schema. */
export interface Fact {
  query: CompiledQuery;
  /** Undefined until it has answered. */
  rows: Row[] | undefined;
  /** When to ask again, since another process may have migrated. */
  expires: number;
  lifeMs: number;
}

export interface StoredColumn {
  table: string;
  name: string;
  type: Type;
  nullable: boolean;
  /** On SQLite, the SQL of its default. */
  fallback?: string;
  generated?: boolean;
  /** On MySQL, whether an insert must give it a value. */
  demanded?: boolean;
}

export interface TableName {
  schema?: string;
  name: string;
}

const SERVER_LIFE_MS = 5000;
// Asking SQLite whether its schema has changed takes some microseconds.
const SQLITE_LIFE_MS = 20;
// Looking for irregular values stops the event loop, so it has a limit.
const SAMPLE_ROWS = 100_000;

export const SCHEMA_VERSION = 'pragma schema_version';

export const quote = (name: string, dialect: Dialect) =>
  dialect === 'mysql' ? `\`${name.replaceAll('`', '``')}\`` : `"${name.replaceAll('"', '""')}"`;

/** Reads facts for one translation, and notes which it needed. One that is not known yet reads as empty. */
export class Catalog {
  readonly needed = new Set<Fact>();
  readonly #known: Map<string, Fact>;
  readonly #dialect: Dialect;
  readonly #mariadb: boolean;

  constructor(known: Map<string, Fact>, dialect: Dialect, mariadb: boolean) {
    this.#known = known;
    this.#dialect = dialect;
    this.#mariadb = mariadb;
  }

  /** In their order, or none if there is no such table or view. */
  columns(table: TableName): StoredColumn[] {
    return this.#describe(table).map((row) => ({
      table: table.name,
      name: String(row.name),
      type: typeNamed(String(row.type), this.#dialect),
      nullable: !Number(row.required),
      fallback: typeof row.fallback === 'string' ? row.fallback : undefined,
      generated: Boolean(row.hidden),
      demanded: Boolean(row.demanded),
    }));
  }

  /** The columns of each of a MySQL table's unique indexes. An expression is an empty name. */
  uniqueKeys(table: TableName): string[][] {
    const rows = this.#ask(
      `select index_name as name, column_name as part from information_schema.statistics
       where ${inMysql(table, 'table_schema')} and non_unique = 0 order by index_name, seq_in_index`,
      partsOf(table),
    );
    const indexes = Map.groupBy(rows, ({ name }) => name).values();
    return [...indexes].map((parts) => parts.map(({ part }) => String(part ?? '')));
  }

  /**
   * SQLite stores whatever it is given: a decimal with more places than its column, a time without
   * "T". Such values compare wrongly unless they are tidied as they are read, which rules out an index.
   */
  isUntidy({ table, name, type, fallback }: StoredColumn): boolean {
    if (this.#dialect !== 'sqlite') return false;
    const test = {
      decimal: type.scale !== undefined && `typeof(it) = 'real' and it <> round(it, ${type.scale})`,
      timestamp: "length(it) <> 24 or substr(it, 24) <> 'Z'",
      date: 'length(it) > 10',
    }[type.kind as string];
    if (!test) return false;
    if (/^\(?(?:current_timestamp|datetime\()/i.test(fallback ?? '')) return true;
    const sample = `select ${quote(name, 'sqlite')} as it from ${quote(table, 'sqlite')} limit ${SAMPLE_ROWS}`;
    return this.#ask(`select 1 from (${sample}) where ${test} limit 1`, [], Infinity).length > 0;
  }

  #describe(table: TableName): Row[] {
    if (this.#dialect === 'sqlite') {
      if (table.schema && table.schema !== 'main') return [];
      this.#ask(SCHEMA_VERSION, [], SQLITE_LIFE_MS);
      return this.#ask(
        `select name, type, "notnull" or (pk = 1 and type = 'INTEGER') as required, dflt_value as fallback, hidden
         from pragma_table_xinfo(?) where hidden <> 1`,
        [table.name],
        Infinity,
      );
    }
    if (this.#dialect === 'postgres') {
      // An enum or another type of the app's own may be called anything.
      return this.#ask(
        `select attname::text as name, attnotnull as required,
           case when atttypid < 16384 then format_type(atttypid, atttypmod) else '' end as type
         from pg_attribute where attrelid = to_regclass($1) and attnum > 0 and not attisdropped order by attnum`,
        [
          partsOf(table)
            .map((part) => quote(part, 'postgres'))
            .join('.'),
        ],
      );
    }
    // MariaDB's JSON is text with a check.
    const isJson = `data_type = 'longtext' and concat('json_valid(\`', column_name, '\`)') in
      (select check_clause from information_schema.check_constraints where ${inMysql(table, 'constraint_schema')})`;
    return this.#ask(
      `select column_name as name, is_nullable = 'NO' as required,
         is_nullable = 'NO' and column_default is null and extra = '' as demanded,
         case when column_comment = 'uuid' then 'uuid' ${this.#mariadb ? `when ${isJson} then 'json'` : ''}
         else column_type end as type
       from information_schema.columns where ${inMysql(table, 'table_schema')}
         and extra not like '%invisible%' order by ordinal_position`,
      this.#mariadb ? [...partsOf(table), ...partsOf(table)] : partsOf(table),
    );
  }

  #ask(sql: string, parameters: string[], lifeMs = SERVER_LIFE_MS): Row[] {
    const key = JSON.stringify([parameters, sql]);
    let fact = this.#known.get(key);
    if (!fact) {
      fact = { query: CompiledQuery.raw(sql, parameters), rows: undefined, expires: 0, lifeMs };
      this.#known.set(key, fact);
    }
    this.needed.add(fact);
    return fact.rows ?? [];
  }
}

const partsOf = ({ schema, name }: TableName) => (schema ? [schema, name] : [name]);
const inMysql = ({ schema }: TableName, column: string) =>
  `${column} = ${schema ? '?' : 'database()'} and table_name = ?`;
