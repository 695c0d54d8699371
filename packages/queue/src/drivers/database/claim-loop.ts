import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Alarm } from '../../alarm.ts';
import type { Config } from '../../config.ts';
import { persistently } from '../../conflicts.ts';
import type { QueueDatabase } from '../../tables.ts';
import { type Consumer, leaseLost } from '../driver.ts';
import { type Claim, Claims, type Ended } from './claims.ts';

const LAST_TRIES = 3;

/** Works on one queue. Each turn is one transaction that stores outcomes and fills free places. */
export class ClaimLoop {
  readonly alarm = new Alarm();
  readonly #db: QueueDatabase;
  readonly #claims: Claims;
  readonly #consumer: Consumer;
  readonly #pollMs: number;
  readonly #renewMs: number;
  /** No Map, whose outgrown tables would keep each job until the next full collection. */
  readonly #running: { claim: Claim; controller: AbortController }[] = [];
  #ended: Ended[] = [];
  #wokeAt = -Infinity;
  #renewedAt = performance.now();

  constructor(db: QueueDatabase, queue: string, consumer: Consumer, config: Config) {
    this.#db = db;
    this.#claims = new Claims(db, queue, config.leaseMs);
    this.#consumer = consumer;
    this.#renewMs = config.leaseMs / 4;
    this.#pollMs = Math.min(config.pollMs, this.#renewMs);
  }

  async run(): Promise<void> {
    const { signal, onError } = this.#consumer;
    signal.addEventListener('abort', this.alarm.ring, { once: true });
    let tries = LAST_TRIES;
    const isDone = () =>
      signal.aborted && this.#running.length === 0 && (this.#ended.length === 0 || tries <= 0);
    while (!isDone()) {
      try {
        await this.#turn();
        if (!isDone()) await this.alarm.sleep(this.#pollMs);
        // Lets requests in, and lets the jobs that end together be stored together.
        await nextTurn();
      } catch (error) {
        onError(error);
        // An outcome that is never stored only means that its job runs again.
        if (signal.aborted && this.#running.length === 0) tries--;
        await sleep(this.#pollMs);
      }
    }
  }

  async #turn(): Promise<void> {
    await this.#settleApart();
    const { concurrency, signal, onRejected, onIdle } = this.#consumer;
    const now = performance.now();
    const renews = now - this.#renewedAt >= this.#renewMs;
    const free = signal.aborted ? 0 : concurrency - this.#running.length;
    const wakes = !signal.aborted && now - this.#wokeAt >= this.#pollMs - 1;
    const ended = this.#ended.filter((it) => !this.#isApart(it));
    const running = renews ? this.#running.map(({ claim }) => claim) : [];
    if (free === 0 && ended.length === 0 && !renews) return;

    const claims = this.#claims;
    const { rejected, lost, more, taken } = await persistently(this.#db, async () => ({
      rejected: await claims.settle(ended),
      lost: await claims.renew(running),
      more: wakes && (await claims.wake()),
      taken: free > 0 ? await claims.take(free) : [],
    }));

    const stored = new Set(ended);
    this.#ended = this.#ended.filter((it) => !stored.has(it));
    if (renews) this.#renewedAt = now;
    if (more) this.alarm.ring();
    else if (wakes) this.#wokeAt = now;
    for (const { job } of rejected) onRejected(job.id);
    for (const { claim, controller } of this.#running)
      if (lost.includes(claim)) controller.abort(leaseLost());
    for (const claim of taken) void this.#start(claim);
    if (this.#running.length === 0) onIdle();
  }

  /** On MySQL, releasing a key may wait for whoever adds one, so no other lock is held meanwhile. */
  #isApart({ claim }: Ended): boolean {
    return claim.key !== undefined && this.#db.dialect === 'mysql';
  }

  async #settleApart(): Promise<void> {
    for (const ended of this.#ended.filter((it) => this.#isApart(it))) {
      const rejected = await persistently(this.#db, () => this.#claims.settle([ended]));
      this.#ended.splice(this.#ended.indexOf(ended), 1);
      for (const { job } of rejected) this.#consumer.onRejected(job.id);
    }
  }

  async #start(claim: Claim): Promise<void> {
    const controller = new AbortController();
    // Progress that joined the job's transaction would be unseen, and would lock out the renewal.
    const progress = async (percent: number) => {
      const stored = this.#db.outsideAtomic(() => this.#claims.progress(claim, percent));
      const settled = stored.catch(this.#consumer.onError);
      // SQLite has one writer, so the write would wait for the very transaction that awaits it.
      if (!this.#db.isTransaction) await settled;
    };
    const entry = { claim, controller };
    this.#running.push(entry);
    const outcome = await this.#consumer.run(claim.job, { controller, progress });
    this.#running.splice(this.#running.indexOf(entry), 1);
    this.#ended.push({ claim, outcome });
    this.alarm.ring();
  }
}
