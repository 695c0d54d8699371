import type Sqlite from 'better-sqlite3';
import type { CompiledQuery } from 'kysely';
import { conditionColumns, typeProbe } from '../sql/computed-columns.ts';
import type { Result, Row } from './driver.ts';
import {
  type Decode,
  type Decoders,
  decodeRows,
  decodersFor,
  encodeValue,
  isoDate,
  toBoolean,
  toDate,
  toNumeric,
} from './values.ts';

/** A prepared statement, with what its columns' declared types say about converting its rows. */
export class SqliteStatement {
  readonly onlyReads: boolean;
  readonly #statement: Sqlite.Statement<unknown[], Row>;
  readonly #returnsRows: boolean;
  #columns: string[] = [];
  #integerColumns: string[] = [];
  #decoders: Decoders = [];

  constructor(file: Sqlite.Database, sql: string) {
    this.#statement = file.prepare(sql);
    this.#returnsRows = this.#statement.reader;
    this.onlyReads = this.#returnsRows && this.#statement.readonly;
    this.#statement.safeIntegers(!this.onlyReads);
  }

  run(query: CompiledQuery): Result {
    const values = query.parameters.map(encode);
    if (!this.#returnsRows) {
      const { changes, lastInsertRowid } = this.#statement.run(values);
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
    }

    let rows = this.#statement.all(values);
    if (rows.length === 0) return { rows };
    // SQLite prepares a statement again by itself when any process has changed the table.
    if (!hasColumns(rows[0]!, this.#columns)) this.#describe(query);

    if (!this.onlyReads) {
      narrowIntegers(rows);
    } else if (hasRoundedInteger(rows, this.#integerColumns)) {
      // Reading every integer as a bigint is slow, and a read can be repeated for the rare big one.
      try {
        rows = narrowIntegers(this.#statement.safeIntegers(true).all(values));
      } finally {
        this.#statement.safeIntegers(false);
      }
    }
    return { rows: decodeRows(rows, this.#decoders) };
  }

  #describe(query: CompiledQuery): void {
    const columns = this.#probedColumns(query) ?? this.#statement.columns();
    const conditions = conditionColumns(query.query);
    this.#columns = Object.keys(Object.fromEntries(columns.map(({ name }) => [name, true])));
    this.#integerColumns = columns
      .filter(({ type }) => !/char|text|bool|time|date/i.test(type ?? ''))
      .map(({ name }) => name);
    this.#decoders = decodersFor(columns, ({ name, type }) =>
      conditions.includes(name) ? toBoolean : decoderFor(type?.toLowerCase() ?? ''),
    );
  }

  #probedColumns(query: CompiledQuery): Sqlite.ColumnDefinition[] | undefined {
    const probe = typeProbe(query.query);
    if (!probe) return undefined;
    try {
      const probed = this.#statement.database.prepare(probe).columns();
      // A computed decimal is a number on the other databases too.
      const typeAt = (at: number) =>
        probed[at]!.type?.replace(/^(?:decimal|numeric).*/i, '') ?? null;
      return this.#statement.columns().map((own, at) => ({ ...own, type: own.type ?? typeAt(at) }));
    } catch {
      // Without its aggregates a query may be invalid; its values then stay as SQLite gives them.
      return undefined;
    }
  }
}

function encode(value: unknown): unknown {
  if (typeof value === 'string') return value;
  // A number is bound as a float, which would round a big integer that it is added to.
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  return typeof value === 'boolean' ? (value ? 1n : 0n) : encodeValue(value, isoDate);
}

function decoderFor(type: string): Decode | undefined {
  if (type.startsWith('bool')) return toBoolean;
  if (type.startsWith('timestamp') || type.startsWith('datetime')) return toDate;
  if (type.startsWith('json')) return fromJson;
  if (type === 'date') return (value) => (typeof value === 'string' ? value.slice(0, 10) : value);
  const scale = Number(/^(?:decimal|numeric)\s*\(\d+,\s*(\d+)\)/.exec(type)?.[1]);
  return scale > 0 ? (value) => Number(value).toFixed(scale) : undefined;
}

const fromJson: Decode = (value) => (typeof value === 'string' ? JSON.parse(value) : value);

function hasColumns(row: Row, columns: string[]): boolean {
  let count = 0;
  for (const column in row) if (column !== columns[count++]) return false;
  return count === columns.length;
}

function hasRoundedInteger(rows: Row[], columns: string[]): boolean {
  for (const column of columns) {
    for (const row of rows) {
      const value = row[column];
      if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
    }
  }
  return false;
}

function narrowIntegers(rows: Row[]): Row[] {
  for (const row of rows) {
    for (const column in row) {
      if (typeof row[column] === 'bigint') row[column] = toNumeric(row[column]);
    }
  }
  return rows;
}
