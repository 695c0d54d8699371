import { type Database, sql } from '@maxiter/database';
import type { RateLimiterAbstract } from 'rate-limiter-flexible';
import { AGAIN } from '../retries.ts';
import type { Tables } from '../tables.ts';

/** Counts in windows of whole seconds, each beginning with its first hit. */
export interface Counters {
  add(key: string, hits: number, seconds: number): Promise<{ hits: number; leftMs: number }>;
  delete(key: string): Promise<unknown>;
  sweep(now: Date): Promise<number>;
}

// The library only counts here: each caller has a limit and a window of its own.
const ANY = { points: Number.MAX_SAFE_INTEGER, duration: 1 };

function adapt(limiter: RateLimiterAbstract, maxSeconds = Infinity): Counters {
  return {
    async add(key, hits, seconds) {
      const result = await limiter.penalty(key, hits, {
        customDuration: Math.min(seconds, maxSeconds),
      });
      return { hits: result.consumedPoints, leftMs: result.msBeforeNext };
    },
    delete: (key) => limiter.delete(key),
    sweep: async () => 0,
  };
}

export async function memoryCounters(): Promise<Counters> {
  const { RateLimiterMemory } = await import('rate-limiter-flexible');
  // It forgets a key by a timer, which would fire at once for anything longer.
  return adapt(new RateLimiterMemory(ANY), 24 * 24 * 3600);
}

/** The client has no type here, since the public types lead to this file and ioredis is optional. */
export async function redisCounters(storeClient: object, prefix: string): Promise<Counters> {
  const { RateLimiterRedis } = await import('rate-limiter-flexible');
  return adapt(new RateLimiterRedis({ ...ANY, storeClient, keyPrefix: `${prefix}limit` }));
}

/** The library's SQL stores want a driver's own connection, and make tables outside migrations. */
export class DatabaseCounters implements Counters {
  readonly #db: Database<Tables>;

  constructor(db: Database<Tables>) {
    this.#db = db;
  }

  add(id: string, hits: number, seconds: number) {
    const db = this.#db;
    const now = Date.now();
    const end = now + seconds * 1000;
    const oldEnd = sql.ref('rate_limits.resets_at_ms');
    return db.atomic(async () => {
      await db
        .insertInto('rate_limits')
        .values({ id, hits, resets_at_ms: end })
        .onConflict((conflict) =>
          // MySQL assigns from left to right, so the end changes last.
          conflict.column('id').doUpdateSet({
            hits: sql`case when ${oldEnd} > ${now} then ${sql.ref('rate_limits.hits')} else 0 end + ${hits}`,
            resets_at_ms: sql`case when ${oldEnd} > ${now} then ${oldEnd} else ${end} end`,
          }),
        )
        .execute();
      const row = await db
        .selectFrom('rate_limits')
        .selectAll()
        .where('id', '=', id)
        .executeTakeFirstOrThrow();
      return { hits: row.hits, leftMs: row.resets_at_ms - now };
    }, AGAIN);
  }

  async delete(id: string) {
    const query = this.#db.deleteFrom('rate_limits').where('id', '=', id);
    await this.#db.atomic(() => query.execute(), AGAIN);
  }

  async sweep(now: Date) {
    const query = this.#db.deleteFrom('rate_limits').where('resets_at_ms', '<=', now.getTime());
    return Number((await this.#db.atomic(() => query.executeTakeFirst(), AGAIN)).numDeletedRows);
  }
}
