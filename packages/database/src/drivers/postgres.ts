import { AbortedTransactionError, type CompiledQuery, type TransactionSettings } from 'kysely';
import type pg from 'pg';
import { codeOf, messageOf } from '../errors.ts';
import type { Driver, Failure, Result, Session } from './driver.ts';
import type { PostgresLink } from './postgres-link.ts';
import { PostgresPool } from './postgres-pool.ts';
import { Sequences } from './postgres-sequences.ts';
import type { Server } from './server.ts';
import { decodeRows, decodersFor, encodeValue, isoDate, toDate, toNumeric } from './values.ts';

const DISCONNECTED =
  /^(?:08...|57P0[1-3]|E(?:CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NOTFOUND|AI_AGAIN))$/;

export async function openPostgres(library: typeof pg, server: Server): Promise<Driver> {
  const { builtins } = library.types;
  const types = new library.TypeOverrides();
  types.setTypeParser(builtins.INT8, toNumeric);
  types.setTypeParser(builtins.TIMESTAMP, toDate);
  types.setTypeParser(builtins.DATE, String);
  return new PostgresDriver(await PostgresPool.open(library, server, types));
}

class PostgresDriver implements Driver {
  readonly dialect = 'postgres';
  readonly #pool: PostgresPool;
  readonly #sequences = new Sequences();

  constructor(pool: PostgresPool) {
    this.#pool = pool;
  }

  async acquire(): Promise<Session> {
    const link = await this.#pool.acquire();
    return {
      run: (query) => this.#run(link, query),
      endsTransaction: (error) => this.diagnose(error)?.kind === 'disconnected',
      release: (inDoubt) => link.release(inDoubt),
    };
  }

  beginStatements({ isolationLevel, accessMode = 'read write' }: TransactionSettings): string[] {
    const level = isolationLevel ? ` isolation level ${isolationLevel}` : '';
    return [`begin${level}${accessMode === 'read only' ? ' read only' : ''}`];
  }

  tryLock(session: Session): Promise<(() => unknown) | undefined> {
    return this.#pool.tryLock(session);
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
    return this.#pool.close();
  }

  async #run(link: PostgresLink, query: CompiledQuery): Promise<Result> {
    const values = query.parameters.map(encode);
    let answer: pg.QueryResult | pg.QueryResult[];
    try {
      answer = await link.send(query, values);
    } catch (error) {
      const failure = error as pg.DatabaseError;
      // For these two it lists every value of the row, and would carry them into the log.
      if (failure.code === '23502' || failure.code === '23514') failure.detail = undefined;
      throw error;
    }
    await this.#sequences.catchUp(link.client, query, link.schemaVersion);

    const { command, rowCount, rows, fields } = [answer].flat().at(-1)!;
    if (command === 'ROLLBACK' && query.sql === 'commit') throw new AbortedTransactionError();
    if (fields.some(isScalelessNumeric)) {
      decodeRows(
        rows,
        decodersFor(fields, (field) => (isScalelessNumeric(field) ? toNumeric : undefined)),
      );
    }
    return command === 'SELECT' ? { rows } : { rows, numAffectedRows: BigInt(rowCount ?? 0) };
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
