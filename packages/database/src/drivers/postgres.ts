import { AbortedTransactionError, CompiledQuery, type TransactionSettings } from 'kysely';
import type pg from 'pg';
import { codeOf, messageOf } from '../errors.ts';
import { busyError } from '../gate.ts';
import {
  type Driver,
  type DriverOptions,
  type Failure,
  type Result,
  type Session,
  isDataStatement,
  isSchemaStatement,
} from './driver.ts';
import { Sequences } from './postgres-sequences.ts';
import { StatementCache } from './statement-cache.ts';
import { decodeRows, decodersFor, encodeValue, isoDate, toDate, toNumeric } from './values.ts';

// "maxiter" in ASCII. Advisory locks are per database.
const LOCK = '30787942254667122';

const DISCONNECTED =
  /^(?:08...|57P0[1-3]|E(?:CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NOTFOUND|AI_AGAIN))$/;

export async function openPostgres(
  library: typeof pg,
  url: string,
  options: DriverOptions,
): Promise<Driver> {
  const driver = new PostgresDriver(library, url, options);
  try {
    (await driver.acquire()).release();
    return driver;
  } catch (error) {
    await driver.close();
    throw error;
  }
}

interface Prepared {
  names: StatementCache<string>;
  schemaVersion: number;
}

class PostgresDriver implements Driver {
  readonly dialect = 'postgres';
  readonly #pool: pg.Pool;
  readonly #options: DriverOptions;
  readonly #prepared = new WeakMap<pg.PoolClient, Prepared>();
  readonly #sequences = new Sequences();
  #schemaVersion = 0;
  #statementCount = 0;

  constructor(
    { Pool, TypeOverrides, types: { builtins } }: typeof pg,
    url: string,
    options: DriverOptions,
  ) {
    const types = new TypeOverrides();
    types.setTypeParser(builtins.INT8, toNumeric);
    types.setTypeParser(builtins.TIMESTAMP, toDate);
    types.setTypeParser(builtins.DATE, String);
    this.#options = options;
    this.#pool = new Pool({
      connectionString: url,
      max: options.poolSize,
      connectionTimeoutMillis: options.busyTimeoutMs,
      keepAlive: true,
      types,
    });
    // The pool drops a connection that broke, and a query on one rejects. Unheard, the events
    // would end the process.
    this.#pool.on('error', () => {});
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  async acquire(): Promise<Session> {
    const client = await this.#pool.connect().catch((error: unknown) => {
      if (messageOf(error) !== 'timeout exceeded when trying to connect') throw error;
      throw busyError('a free connection (see poolSize)', this.#options.busyTimeoutMs);
    });
    const prepared = this.#prepared.get(client) ?? (await this.#setUp(client));
    return {
      run: (query) => this.#run(client, prepared, query),
      endsTransaction: (error) => this.diagnose(error)?.kind === 'disconnected',
      release: (inDoubt) => client.release(inDoubt),
    };
  }

  beginStatements({ isolationLevel, accessMode = 'read write' }: TransactionSettings): string[] {
    const level = isolationLevel ? ` isolation level ${isolationLevel}` : '';
    return [`begin${level}${accessMode === 'read only' ? ' read only' : ''}`];
  }

  async tryLock(session: Session): Promise<(() => unknown) | undefined> {
    const { rows } = await session.run(
      CompiledQuery.raw(`select pg_try_advisory_lock(${LOCK}) as got`),
    );
    if (!rows[0]?.got) return undefined;
    return () => session.run(CompiledQuery.raw(`select pg_advisory_unlock(${LOCK})`));
  }

  diagnose(error: unknown): Failure | undefined {
    const code = codeOf(error);
    const message = messageOf(error);
    if (code === '23505') {
      const { table = '', detail = '' } = error as pg.DatabaseError;
      const list = /^[^(]*\(([^()]*)\)=/.exec(detail)?.[1];
      const columns = list?.split(', ').map((name) => name.replaceAll(/^"|"$/g, '')) ?? [];
      return { kind: 'unique', table, columns };
    }
    if (code === '42P01') {
      const table = /(?:relation|table) "(.*)" does not exist/.exec(message)?.[1];
      return table ? { kind: 'missing-table', table } : undefined;
    }
    if (code === '23503') return { kind: 'foreign-key' };
    if (code === '40P01' || code === '40001') return { kind: 'conflict' };
    if (code === '22021') return { kind: 'unstorable-text' };
    if (code === '25P02' || error instanceof AbortedTransactionError) return { kind: 'aborted' };
    const broken = code === '' && /^Connection terminated|is not queryable$/.test(message);
    return broken || DISCONNECTED.test(code) ? { kind: 'disconnected' } : undefined;
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  async #setUp(client: pg.PoolClient): Promise<Prepared> {
    try {
      await client.query("set time zone 'UTC'");
    } catch (error) {
      client.release(true);
      throw error;
    }
    const names = new StatementCache<string>(this.#options.statementCacheSize, (name) => {
      // pg has no call that closes a statement, and remembers the text of each one for good.
      client.connection.close({ type: 'S', name }, false);
      Reflect.deleteProperty(Reflect.get(client.connection, 'parsedStatements'), name);
    });
    const prepared = { names, schemaVersion: this.#schemaVersion };
    this.#prepared.set(client, prepared);
    return prepared;
  }

  async #run(client: pg.PoolClient, prepared: Prepared, query: CompiledQuery): Promise<Result> {
    const text = query.sql;
    const values = query.parameters.map(encode);
    let answer: pg.QueryResult | pg.QueryResult[];
    try {
      answer = await client.query({ text, values, name: this.#nameFor(prepared, query) });
    } catch (error) {
      const failure = error as pg.DatabaseError;
      // For these two it lists every value of the row, and would carry them into the log.
      if (failure.code === '23502' || failure.code === '23514') failure.detail = undefined;
      if (failure.routine !== 'RevalidateCachedQuery') throw error;
      // Another process changed a table under a prepared statement, which therefore did not run.
      this.#schemaVersion++;
      answer = await client.query({ text, values }).catch((again: unknown) => {
        throw codeOf(again) === '25P02' ? error : again;
      });
    }
    if (isSchemaStatement(text)) this.#schemaVersion++;
    await this.#sequences.catchUp(client, query, this.#schemaVersion);

    const { command, rowCount, rows, fields } = [answer].flat().at(-1)!;
    if (command === 'ROLLBACK' && text === 'commit') throw new AbortedTransactionError();
    if (fields.some(isScalelessNumeric)) {
      decodeRows(
        rows,
        decodersFor(fields, (field) => (isScalelessNumeric(field) ? toNumeric : undefined)),
      );
    }
    return command === 'SELECT' ? { rows } : { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  }

  #nameFor(prepared: Prepared, { sql, query, parameters }: CompiledQuery): string | undefined {
    // Raw text without values may hold several statements, which cannot be prepared.
    const single = query.kind !== 'RawNode' || parameters.length > 0;
    if (this.#options.statementCacheSize === 0 || !single || !isDataStatement(sql))
      return undefined;
    if (prepared.schemaVersion !== this.#schemaVersion) {
      prepared.names.clear();
      prepared.schemaVersion = this.#schemaVersion;
    }
    return prepared.names.get(sql) ?? prepared.names.add(sql, `maxiter_${this.#statementCount++}`);
  }
}

// The compiler has made JSON of the arrays that are not meant as PostgreSQL's own.
const encode = (value: unknown) => (Array.isArray(value) ? value : encodeValue(value, isoDate));

/** True of sums and averages. A column declared with a scale stays exact, as a string. */
function isScalelessNumeric({ dataTypeID, dataTypeModifier }: pg.FieldDef): boolean {
  return (
    dataTypeID === 1700 && (dataTypeModifier === -1 || ((dataTypeModifier - 4) & 0xffff) === 0)
  );
}
