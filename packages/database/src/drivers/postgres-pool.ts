import { CompiledQuery } from 'kysely';
import type pg from 'pg';
import { messageOf } from '../errors.ts';
import { busyError } from '../gate.ts';
import type { Session } from './driver.ts';
import { PostgresLink, type Shared } from './postgres-link.ts';
import type { Server } from './server.ts';

// "maxiter" in ASCII. Advisory locks are per database.
const LOCK = '30787942254667122';

/** The connections to one PostgreSQL database, each set up as the manual says. */
export class PostgresPool {
  readonly #pool: pg.Pool;
  readonly #server: Server;
  readonly #links = new WeakMap<pg.PoolClient, PostgresLink>();
  readonly #shared: Shared;

  static async open(
    library: typeof pg,
    server: Server,
    types: pg.CustomTypesConfig,
  ): Promise<PostgresPool> {
    const pool = new PostgresPool(library, server, types);
    try {
      (await pool.acquire()).release();
      return pool;
    } catch (error) {
      await pool.close();
      throw error;
    }
  }

  private constructor({ Pool }: typeof pg, server: Server, types: pg.CustomTypesConfig) {
    const { url, options } = server;
    this.#server = server;
    this.#shared = { statementCacheSize: options.statementCacheSize, schemaVersion: 0 };
    this.#pool = new Pool({
      connectionString: url.target,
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

  async acquire(): Promise<PostgresLink> {
    const client = await this.#pool.connect().catch((error: unknown) => {
      if (messageOf(error) !== 'timeout exceeded when trying to connect') throw error;
      throw busyError('a free connection (see poolSize)', this.#server.options.busyTimeoutMs);
    });
    return this.#links.get(client) ?? (await this.#setUp(client));
  }

  async tryLock(session: Session): Promise<(() => unknown) | undefined> {
    const { rows } = await session.run(
      CompiledQuery.raw(`select pg_try_advisory_lock(${LOCK}) as got`),
    );
    if (!rows[0]?.got) return undefined;
    return () => session.run(CompiledQuery.raw(`select pg_advisory_unlock(${LOCK})`));
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  async #setUp(client: pg.PoolClient): Promise<PostgresLink> {
    try {
      await client.query("set time zone 'UTC'");
    } catch (error) {
      client.release(true);
      throw error;
    }
    const link = new PostgresLink(client, this.#shared);
    this.#links.set(client, link);
    return link;
  }
}
