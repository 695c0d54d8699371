import { randomUUID } from 'node:crypto';
import { sql } from '@maxiter/database';
import type { QueueDatabase } from '../../tables.ts';
import type { ClaimedJob, Outcome } from '../driver.ts';
import { prepare } from './prepared.ts';
import { keyIn, released } from './unique-keys.ts';

const WAKE_BATCH = 1000;

export interface Claim {
  id: number;
  lease: string;
  key: string | undefined;
  job: ClaimedJob;
}

export interface Ended {
  claim: Claim;
  outcome: Outcome;
}

type Listed = { lease: string; now: number; until: number } & Record<number, number>;

/**
 * The statements by which a worker takes and gives back the jobs of one queue. They run in its
 * transaction. Rows are changed by id alone, so that workers never wait for each other's ranges.
 */
export class Claims {
  readonly #db: QueueDatabase;
  readonly #queue: string;
  readonly #leaseMs: number;
  readonly #paused;
  readonly #next;
  readonly #start;
  readonly #complete;

  constructor(db: QueueDatabase, queue: string, leaseMs: number) {
    this.#db = db;
    this.#queue = queue;
    this.#leaseMs = leaseMs;
    this.#paused = prepare(db, () =>
      db.selectFrom('pauses').select('queue').where('queue', '=', queue),
    );
    this.#next = byCount((count) =>
      prepare(db, () =>
        db
          .selectFrom('jobs')
          .select(['id', 'name', 'format', 'context', 'payload', 'attempts', 'takeovers'])
          .select('unique_key')
          .where('queue', '=', queue)
          .where('state', '=', 'waiting')
          .orderBy('sort_key')
          .orderBy('id')
          .limit(sql.lit(count))
          .forUpdate()
          .skipLocked(),
      ),
    );
    this.#start = byCount((count) =>
      prepare(db, (given: Listed) =>
        db
          .updateTable('jobs')
          .set({ state: 'running', sort_key: given.until, lease: given.lease })
          .set({ started_at: given.now, progress: null })
          .where('id', 'in', idsIn(given, count)),
      ),
    );
    this.#complete = byCount((count) =>
      prepare(db, (given: Omit<Listed, 'until'>) =>
        db
          .updateTable('jobs')
          .set({ ...finished('completed', given.now), error: null })
          .where('id', 'in', idsIn(given, count))
          .where('lease', '=', given.lease),
      ),
    );
  }

  /** Leases up to `count` waiting jobs. */
  async take(count: number): Promise<Claim[]> {
    if ((await this.#paused({})).rows.length > 0) return [];
    const { rows } = await this.#next(count)({});
    if (rows.length === 0) return [];
    const lease = randomUUID();
    const now = Date.now();
    const ids = rows.map(({ id }) => id);
    await this.#start(ids.length)(Object.assign(ids, { lease, now, until: now + this.#leaseMs }));
    return rows.map(({ id, name, format, context, payload, attempts, takeovers, unique_key }) => ({
      id,
      lease,
      key: keyIn(unique_key),
      job: {
        id: String(id),
        queue: this.#queue,
        name,
        format,
        context: JSON.parse(context),
        payload,
        attempts,
        takeovers,
      },
    }));
  }

  /** Stores outcomes, and gives the claims whose lease was lost. */
  async settle(ended: Ended[]): Promise<Claim[]> {
    const lost: Claim[] = [];
    const plain: Claim[] = [];
    for (const { claim, outcome } of ended) {
      const isPlain = outcome.kind === 'completed' && !outcome.result && !claim.job.context.secret;
      if (isPlain && !claim.key) plain.push(claim);
      else if (!(await this.#settleOne(claim, outcome))) lost.push(claim);
    }
    const now = Date.now();
    for (const [lease, claims] of Map.groupBy(plain, (claim) => claim.lease)) {
      const ids = claims.map(({ id }) => id);
      const changed = await this.#complete(ids.length)(Object.assign(ids, { lease, now }));
      if (Number(changed.numAffectedRows) === claims.length) continue;
      const kept = await this.#db
        .selectFrom('jobs')
        .select('id')
        .where('id', 'in', [...ids])
        .where((where) => where.and({ state: 'completed', sort_key: now }))
        .execute();
      lost.push(...claims.filter((claim) => !kept.some(({ id }) => id === claim.id)));
    }
    return lost;
  }

  /** Extends leases, and gives the claims whose lease was lost. */
  async renew(claims: Claim[]): Promise<Claim[]> {
    if (claims.length === 0) return [];
    // No locking read, which on MySQL would wait for jobs that others are still adding.
    await this.#db
      .updateTable('jobs')
      .set({ sort_key: Date.now() + this.#leaseMs })
      .where('id', 'in', idsOf(claims))
      .where('lease', 'in', [...new Set(claims.map(({ lease }) => lease))])
      .execute();
    const rows = await this.#db
      .selectFrom('jobs')
      .select(['id', 'lease'])
      .where('id', 'in', idsOf(claims))
      .execute();
    const leases = new Map(rows.map(({ id, lease }) => [id, lease]));
    return claims.filter(({ id, lease }) => leases.get(id) !== lease);
  }

  /** Lets due jobs and those of dead workers wait again. True if there may be more. */
  async wake(): Promise<boolean> {
    let more = false;
    for (const state of ['delayed', 'running'] as const) {
      const rows = await this.#db
        .selectFrom('jobs')
        .select('id')
        .where((where) => where.and({ queue: this.#queue, state }))
        .where('sort_key', '<=', Date.now())
        .orderBy('sort_key')
        .limit(WAKE_BATCH)
        .forUpdate()
        .skipLocked()
        .execute();
      if (rows.length === 0) continue;
      await this.#db
        .updateTable('jobs')
        .set(WAITING)
        .$if(state === 'running', (update) => update.set({ takeovers: sql`takeovers + 1` }))
        .where('id', 'in', idsOf(rows))
        .execute();
      more ||= rows.length === WAKE_BATCH;
    }
    return more;
  }

  async progress({ id, lease }: Claim, progress: number): Promise<void> {
    await this.#db
      .updateTable('jobs')
      .set({ progress })
      .where((where) => where.and({ id, lease }))
      .execute();
  }

  async #settleOne({ id, lease, key, job }: Claim, outcome: Outcome): Promise<boolean> {
    const db = this.#db;
    const releases = outcome.kind === 'completed' || outcome.kind === 'failed';
    const statement =
      outcome.kind === 'completed' && job.context.secret
        ? db.deleteFrom('jobs').where((where) => where.and({ id, lease }))
        : db
            .updateTable('jobs')
            .set(changesFor(outcome, Date.now()))
            .$if(releases && key !== undefined, (it) => it.set({ unique_key: released(key!, id) }))
            .where((where) => where.and({ id, lease }));
    const { numAffectedRows } = await db.executeQuery<unknown>(statement.compile());
    return Number(numAffectedRows) > 0;
  }
}

const BY_PRIORITY: ReturnType<typeof sql<number>> = sql`-priority`;
export const WAITING: { state: 'waiting'; sort_key: typeof BY_PRIORITY; lease: null } = {
  state: 'waiting',
  sort_key: BY_PRIORITY,
  lease: null,
};

const ONE_MORE = sql<number>`attempts + 1`;

function finished(state: 'completed' | 'failed', now: number) {
  return { state, sort_key: now, lease: null, attempts: ONE_MORE };
}

function changesFor(outcome: Outcome, now: number) {
  if (outcome.kind === 'completed')
    return { ...finished('completed', now), result: outcome.result, error: null };
  if (outcome.kind === 'failed') return { ...finished('failed', now), error: outcome.error };
  const due = now + outcome.delayMs;
  return {
    ...(due > now ? { state: 'delayed' as const, sort_key: due, lease: null } : WAITING),
    run_at: due,
    error: outcome.error,
    attempts: outcome.kind === 'retry' ? ONE_MORE : undefined,
  };
}

const idsOf = (rows: { id: number }[]) => rows.map(({ id }) => id);
const idsIn = (given: Record<number, number>, length: number) =>
  Array.from({ length }, (_, at) => given[at]!);

function byCount<T>(make: (count: number) => T): (count: number) => T {
  const made: T[] = [];
  return (count) => (made[count] ??= make(count));
}
