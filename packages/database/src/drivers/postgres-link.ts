import { createHash } from 'node:crypto';
import type { CompiledQuery } from 'kysely';
import type pg from 'pg';
import { codeOf } from '../errors.ts';
import { isDataStatement, isSchemaStatement } from './driver.ts';
import { StatementCache } from './statement-cache.ts';

/** What the connections of one pool know together. */
export interface Shared {
  statementCacheSize: number;
  /** Goes up whenever a table may have changed. */
  schemaVersion: number;
}

type Answer = pg.QueryResult | pg.QueryResult[];

/** One connection to PostgreSQL, with the statements that it has prepared. */
export class PostgresLink {
  readonly client: pg.PoolClient;
  readonly #shared: Shared;
  readonly #names: StatementCache<string>;
  #preparedAt: number;

  constructor(client: pg.PoolClient, shared: Shared) {
    this.client = client;
    this.#shared = shared;
    this.#preparedAt = shared.schemaVersion;
    this.#names = new StatementCache<string>(shared.statementCacheSize, (name) => {
      // pg has no call that closes a statement, and remembers the text of each one for good.
      client.connection.close({ type: 'S', name }, false);
      Reflect.deleteProperty(Reflect.get(client.connection, 'parsedStatements'), name);
    });
  }

  get schemaVersion(): number {
    return this.#shared.schemaVersion;
  }

  /** Sends `query.sql` with `values`, as a prepared statement where that is safe. */
  async send(query: CompiledQuery, values: unknown[]): Promise<Answer> {
    const text = query.sql;
    let answer: Answer;
    try {
      answer = await this.client.query({ text, values, name: this.#nameFor(query) });
    } catch (error) {
      if ((error as pg.DatabaseError).routine !== 'RevalidateCachedQuery') throw error;
      // Another process changed a table under a prepared statement, which therefore did not run.
      this.#shared.schemaVersion++;
      answer = await this.client.query({ text, values }).catch((again: unknown) => {
        throw codeOf(again) === '25P02' ? error : again;
      });
    }
    if (isSchemaStatement(text)) this.#shared.schemaVersion++;
    return answer;
  }

  release(inDoubt?: boolean): void {
    this.client.release(inDoubt);
  }

  #nameFor({ sql, query, parameters }: CompiledQuery): string | undefined {
    // Raw text without values may hold several statements, which cannot be prepared.
    const single = query.kind !== 'RawNode' || parameters.length > 0;
    if (this.#shared.statementCacheSize === 0 || !single || !isDataStatement(sql)) return undefined;
    if (this.#preparedAt !== this.schemaVersion) {
      this.#names.clear();
      this.#preparedAt = this.schemaVersion;
    }
    return this.#names.get(sql) ?? this.#names.add(sql, nameOf(sql));
  }
}

/** A pooler may hand over another process's statement of that name, which is then the same one. */
const nameOf = (sql: string) =>
  `maxiter_${createHash('sha256').update(sql).digest('hex').slice(0, 40)}`;
