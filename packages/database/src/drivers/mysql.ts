import { CompiledQuery, type TransactionSettings } from 'kysely';
import type mysql from 'mysql2/promise';
import { codeOf } from '../errors.ts';
import { Gate } from '../gate.ts';
import { conditionColumns } from '../sql/computed-columns.ts';
import {
  type Driver,
  type DriverOptions,
  type Failure,
  type Result,
  type Row,
  type Session,
  isDataStatement,
} from './driver.ts';
import { findDuplicate, withKeyLengths } from './mysql-indexes.ts';
import { type MysqlPool, openMysqlPool } from './mysql-pool.ts';
import type { Server } from './server.ts';
import {
  type Decode,
  decodeRows,
  decodersFor,
  encodeValue,
  mysqlDate,
  toBoolean,
  toDate,
  toNumeric,
} from './values.ts';

// Named locks are per server, and their names are limited to 64 characters.
const LOCK = "concat('maxiter:', left(sha2(database(), 256), 40))";

// What PostgreSQL does by default: UTC, strict values, an id of 0 kept, read committed.
const SETTINGS = [
  "set time_zone = '+00:00', sql_mode = concat(@@sql_mode, ',STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO')",
  'set session transaction isolation level read committed',
];

const TYPES = { tiny: 1, timestamp: 7, bigint: 8, datetime: 12, decimal: 246 };

// How mysql2 sends and reads values. No option of a URL changes these.
const VALUES: mysql.PoolOptions = {
  supportBigNumbers: true,
  dateStrings: true,
  // With FOUND_ROWS, an insert that skipped a duplicate would count as having written a row.
  flags: ['-FOUND_ROWS', '-LOCAL_FILES'],
};

export async function openMysql(library: typeof mysql, server: Server): Promise<Driver> {
  const pool = await openMysqlPool(library, server, VALUES);
  const driver = new MysqlDriver(library, pool, server.options);
  try {
    const session = await driver.acquire();
    const { rows } = await session.run(CompiledQuery.raw('select version() as version'));
    session.release();
    driver.mariadb = /mariadb/i.test(String(rows[0]?.version));
    return driver;
  } catch (error) {
    await driver.close();
    throw error;
  }
}

class MysqlDriver implements Driver {
  readonly dialect = 'mysql';
  mariadb = false;
  readonly #library: typeof mysql;
  readonly #pool: MysqlPool;
  // mysql2's own queue for a connection has no time limit.
  readonly #gate: Gate;
  readonly #setUp = new WeakSet<object>();
  readonly #duplicates = new WeakMap<object, Failure>();

  constructor(library: typeof mysql, pool: MysqlPool, options: DriverOptions) {
    this.#gate = new Gate(
      'a free connection (see poolSize)',
      options.busyTimeoutMs,
      options.poolSize,
    );
    this.#library = library;
    this.#pool = pool;
  }

  async acquire(): Promise<Session> {
    await this.#gate.enter();
    let link: mysql.PoolConnection | undefined;
    const release = (inDoubt?: boolean) => {
      if (inDoubt) link?.destroy();
      else link?.release();
      this.#gate.leave();
    };
    try {
      link = await this.#pool.getConnection();
      if (!this.#setUp.has(link.connection)) {
        link.connection.on('error', () => {});
        for (const setting of SETTINGS) await link.query(setting);
        this.#setUp.add(link.connection);
      }
    } catch (error) {
      release(true);
      throw error;
    }
    return {
      run: (query) => this.#run(link, query),
      endsTransaction: (error) =>
        ['conflict', 'disconnected'].includes(this.diagnose(error)?.kind ?? ''),
      release,
    };
  }

  beginStatements({ isolationLevel, accessMode }: TransactionSettings): string[] {
    const begin = accessMode ? `start transaction ${accessMode}` : 'begin';
    return isolationLevel ? [`set transaction isolation level ${isolationLevel}`, begin] : [begin];
  }

  async tryLock(session: Session): Promise<(() => unknown) | undefined> {
    const { rows } = await session.run(CompiledQuery.raw(`select get_lock(${LOCK}, 0) as got`));
    if (rows[0]?.got !== 1) return undefined;
    return () => session.run(CompiledQuery.raw(`select release_lock(${LOCK})`));
  }

  diagnose(error: unknown): Failure | undefined {
    if (!(error instanceof Error)) return undefined;
    const code = codeOf(error);
    if (code === 'ER_NO_SUCH_TABLE') {
      return { kind: 'missing-table', table: /'[^.]*\.([^']*)'/.exec(error.message)?.[1] ?? '' };
    }
    if (/^ER_(NO_REFERENCED_ROW|ROW_IS_REFERENCED)/.test(code)) return { kind: 'foreign-key' };
    if (code === 'ER_LOCK_DEADLOCK' || code === 'ER_CHECKREAD') return { kind: 'conflict' };
    // 1053 is a server shutting down; 1927 and 4031 are one that has closed this connection.
    const closed = [1053, 1927, 4031].includes(Reflect.get(error, 'errno'));
    if (closed || Reflect.get(error, 'fatal')) return { kind: 'disconnected' };
    return this.#duplicates.get(error);
  }

  async close(): Promise<void> {
    // It rejects only for a connection that is already broken.
    await this.#pool.end().catch(() => {});
  }

  #encode(value: unknown): unknown {
    // As the float or text that mysql2 sends, it would round a big integer that it is added to.
    const isInteger =
      typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
    return isInteger
      ? this.#library.TypedParameter.BIGINT(value as number)
      : encodeValue(value, mysqlDate);
  }

  async #run(link: mysql.PoolConnection, query: CompiledQuery): Promise<Result> {
    const values = query.parameters.map((value) => this.#encode(value)) as string[];
    const text =
      query.query.kind === 'CreateIndexNode' ? await withKeyLengths(link, query) : query.sql;
    let answer: [mysql.QueryResult, mysql.FieldPacket[]];
    try {
      const prepare = values.length > 0 || isDataStatement(query.sql);
      answer = await (prepare ? link.execute(text, values) : link.query(text));
    } catch (error) {
      if (codeOf(error) === 'ER_DUP_ENTRY') {
        this.#duplicates.set(error as Error, await findDuplicate(link, query.sql, error));
      }
      throw error;
    }

    const [result, fields] = answer;
    if (Array.isArray(result)) {
      const conditions = conditionColumns(query.query);
      const decoders = decodersFor(fields, (field) =>
        conditions.includes(field.name) ? toBoolean : decoderFor(field),
      );
      return { rows: decodeRows(result as Row[], decoders) };
    }
    const { affectedRows, insertId, info } = result as mysql.ResultSetHeader;
    // The other databases count the rows that an update matched, changed or not.
    const updates = query.query.kind === 'UpdateQueryNode' || /^\s*update\b/i.test(query.sql);
    const matched = updates ? /\d+/.exec(info)?.[0] : undefined;
    return {
      rows: [],
      numAffectedRows: BigInt(matched ?? affectedRows),
      insertId: insertId ? BigInt(insertId) : undefined,
    };
  }
}

function decoderFor(field: mysql.FieldPacket): Decode | undefined {
  switch (field.columnType) {
    case TYPES.tiny:
      return field.columnLength === 1 ? toBoolean : undefined;
    case TYPES.timestamp:
    case TYPES.datetime:
      return toDate;
    case TYPES.bigint:
      return toNumeric;
    case TYPES.decimal:
      return field.decimals > 0 && field.orgName ? undefined : toNumeric;
    default:
      return undefined;
  }
}
