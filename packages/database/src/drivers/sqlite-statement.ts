import type Sqlite from 'better-sqlite3';
import { setImmediate as turn } from 'node:timers/promises';
import { decoderOf } from '../portable/values/decoders.ts';
import { typeNamed } from '../portable/values/types.ts';
import { Batch } from './batch.ts';
import type { Result, Row, Sink, Statement } from './driver.ts';
import {
  type Decoders,
  decodeRows,
  decodersFor,
  encodeValue,
  isoDate,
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
  #computed: Statement['decoders'];

  constructor(file: Sqlite.Database, sql: string) {
    this.#statement = file.prepare(sql);
    this.#returnsRows = this.#statement.reader;
    this.onlyReads = this.#returnsRows && this.#statement.readonly;
    this.#statement.safeIntegers(!this.onlyReads);
  }

  run(query: Statement): Result {
    const values = query.parameters.map(encode);
    if (!this.#returnsRows) {
      const { changes, lastInsertRowid } = this.#statement.run(values);
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
    }

    let rows = this.#statement.all(values);
    if (rows.length === 0) return { rows };
    // SQLite prepares a statement again by itself when any process has changed the table.
    if (query.decoders !== this.#computed || !hasColumns(rows[0]!, this.#columns))
      this.#describe(query);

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

  /** Lets other work run between batches. The statement must not be used for anything else. */
  async pour(query: Statement, sink: Sink): Promise<Result> {
    if (!this.#returnsRows) return this.run(query);
    let isDescribed = false;
    const batch = new Batch((rows) => sink(decodeRows(narrowIntegers(rows), this.#decoders)));
    for (const row of this.#statement.safeIntegers(true).iterate(query.parameters.map(encode))) {
      if (!isDescribed) this.#describe(query);
      isDescribed = true;
      if (batch.add(row)) await turn();
    }
    batch.end();
    return { rows: [] };
  }

  #describe(query: Statement): void {
    const columns = this.#statement.columns();
    this.#columns = Object.keys(Object.fromEntries(columns.map(({ name }) => [name, true])));
    this.#integerColumns = columns
      .filter(
        ({ name, type }) =>
          query.decoders?.has(name) || !/char|text|bool|time|date/i.test(type ?? ''),
      )
      .map(({ name }) => name);
    this.#computed = query.decoders;
    this.#decoders = decodersFor(columns, query, ({ type }) => {
      const declared = typeNamed(type ?? '');
      // `run` has made numbers of the integers already.
      return declared.kind === 'integer' ? undefined : decoderOf(declared);
    });
  }
}

function encode(value: unknown): unknown {
  if (typeof value === 'string') return value;
  // A number is bound as a float, which would round a big integer that it is added to.
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  return typeof value === 'boolean' ? (value ? 1n : 0n) : encodeValue(value, isoDate);
}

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
