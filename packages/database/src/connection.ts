import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, MaxiterError, type Meter, type Tracer } from '@maxiter/core';
import type { CompiledQuery, TransactionSettings } from 'kysely';
import type { DatabaseUrl } from './database-url.ts';
import {
  type Driver,
  type DriverOptions,
  type Result,
  type Session,
  type Sink,
  isSchemaStatement,
} from './drivers/driver.ts';
import { connectionError } from './drivers/open-driver.ts';
import { codeOf, valueError } from './errors.ts';
import { metered } from './metrics.ts';
import { portable } from './portable/portable-driver.ts';
import { Scope, abortedError, conflictError } from './scope.ts';

export interface ConnectionOptions extends DriverOptions {
  slowQueryMs: number;
  lockTimeoutMs: number;
}

/** How `atomic` runs. Inside another transaction, that one's options hold. */
export interface AtomicOptions {
  /** How often to run the work again after a deadlock or a serialization failure. Default: 0. */
  retries?: number;
  /** Default: `'read committed'`. SQLite is always serializable. */
  isolationLevel?: 'read committed' | 'repeatable read' | 'serializable';
}

const ISOLATION_LEVELS = ['read committed', 'repeatable read', 'serializable'];
const MAX_RETRY_WAIT_MS = 500;

/** Holds the scope of a piece of work. Kysely's own transactions begin after the work has. */
export interface Frame {
  scope: Scope;
}

const connections = new Set<Connection>();

/** The transactions that the calling code runs in, on any mount of `database`. */
export function runningTransactions(): { afterCommit(hook: () => unknown): void }[] {
  return [...connections]
    .filter(({ scope }) => scope && scope.depth > 0 && !scope.ended)
    .map((connection) => ({ afterCommit: (hook) => void connection.afterCommit(hook) }));
}

/** One mount of `database`: sends each query to the transaction it belongs to, or to the pool. */
export class Connection {
  readonly driver: Driver;
  readonly options: ConnectionOptions;
  readonly tracer: Tracer;
  readonly meter: Meter;
  readonly #url: DatabaseUrl;
  readonly #logger: Logger;
  readonly #frames = new AsyncLocalStorage<Frame | undefined>();
  #closed = false;

  constructor(
    driver: Driver,
    url: DatabaseUrl,
    options: ConnectionOptions,
    logger: Logger,
    { name, tracer, meter }: { name: string; tracer: Tracer; meter: Meter },
  ) {
    this.tracer = tracer;
    this.meter = meter;
    this.driver = metered(portable(driver), meter, name, options.poolSize);
    this.options = options;
    this.#url = url;
    this.#logger = logger;
    connections.add(this);
  }

  /** The scope of the running code. Work may outlive a mere session, but not a transaction. */
  get scope(): Scope | undefined {
    const scope = this.#frames.getStore()?.scope;
    return scope?.ended && scope.depth === 0 ? undefined : scope;
  }

  run(query: CompiledQuery, scope = this.scope, sink?: Sink): Result | Promise<Result> {
    if (!scope) {
      return (!this.#closed && !sink && this.driver.runNow?.(query)) || this.#runAlone(query, sink);
    }
    if (scope.depth > 0 && this.driver.dialect === 'mysql' && isSchemaStatement(query.sql)) {
      throw new MaxiterError(
        'MX_DATABASE_UNSUPPORTED',
        'MySQL commits the open transaction when the schema changes. Change it outside atomic().',
      );
    }
    return scope.run(query, sink);
  }

  /** Runs `work` with one session to itself: the current one, if there is one. */
  async withSession<T>(work: (frame: Frame) => Promise<T>): Promise<T> {
    const current = this.scope;
    if (current) return this.within(current, work);
    const scope = new Scope(await this.#acquire(), this.options.busyTimeoutMs);
    try {
      return await this.within(scope, work);
    } finally {
      await scope.end();
      scope.session.release(scope.inDoubt);
    }
  }

  async atomic<T>(work: () => T | Promise<T>, options: AtomicOptions = {}): Promise<T> {
    const { retries = 0, isolationLevel } = options;
    if (isolationLevel !== undefined && !ISOLATION_LEVELS.includes(isolationLevel)) {
      throw valueError(
        `atomic() was given an unknown "isolationLevel". Pass one of: ${ISOLATION_LEVELS.join(', ')}.`,
      );
    }
    if (!Number.isSafeInteger(retries) || retries < 0) {
      throw valueError(
        `atomic() was given ${retries} as "retries". Pass a whole number from 0 up.`,
      );
    }
    // A savepoint cannot be run again alone: its transaction keeps the locks and the snapshot.
    const allowed = this.scope?.depth ? 0 : retries;
    for (let attempt = 0; ; attempt++) {
      const begun: Scope[] = [];
      try {
        return await this.#transact(work, { isolationLevel }, begun);
      } catch (error) {
        if (attempt >= allowed || !this.#lostConflict(error, begun[0])) throw error;
      }
      // By chance, so that the two that met do not meet again.
      await sleep(Math.random() * Math.min(10 * 2 ** attempt, MAX_RETRY_WAIT_MS));
    }
  }

  /** The work may have caught the conflict itself, and then failed on the spoilt transaction. */
  #lostConflict(error: unknown, scope: Scope | undefined): boolean {
    const code = codeOf(error);
    if (code !== 'MX_TRANSACTION_ABORTED') return code === 'MX_TRANSACTION_CONFLICT';
    return this.driver.diagnose(scope?.spoiltBy)?.kind === 'conflict';
  }

  async #transact<T>(
    work: () => T | Promise<T>,
    settings: TransactionSettings,
    begun: Scope[],
  ): Promise<T> {
    const statements = this.driver.beginStatements(settings);
    const outer = this.scope;
    const scope = outer
      ? await outer.begin(statements).catch((error: unknown) => this.#rethrow(error))
      : await this.#withRetry((session) =>
          new Scope(session, this.options.busyTimeoutMs).begin(statements),
        );
    begun.push(scope);

    let result: T;
    try {
      try {
        result = await this.within(scope, () => work());
      } catch (error) {
        await scope.rollback();
        throw error;
      }
      await scope.commit().catch((error: unknown) => this.#rethrow(error));
    } finally {
      if (!outer) scope.session.release(scope.outer!.inDoubt);
    }
    await this.runHooks(scope);
    return result;
  }

  afterCommit(hook: () => unknown): Promise<void> {
    const { scope } = this;
    if (!scope?.depth) return this.#runHook(hook);
    scope.assertOpen();
    scope.afterCommit.push(hook);
    return Promise.resolve();
  }

  /** Runs the hooks of a scope that has committed, if it is a whole transaction. */
  async runHooks(scope: Scope): Promise<void> {
    if (scope.depth === 1) for (const hook of scope.afterCommit) await this.#runHook(hook);
  }

  within<T>(scope: Scope, work: (frame: Frame) => T): T {
    const frame = { scope };
    return this.#frames.run(frame, work, frame);
  }

  outside<T>(work: () => T): T {
    return this.#frames.run(undefined, work);
  }

  /** Runs `work` while no other process, nor other work of this one, holds the migration lock. */
  withLock<T>(work: () => Promise<T>, onWait: () => void): Promise<T> {
    return this.withSession(async ({ scope }) => {
      const { lockTimeoutMs } = this.options;
      const started = performance.now();
      let unlock = await this.driver.tryLock(scope.session);
      if (!unlock) onWait();
      while (!unlock) {
        if (performance.now() - started >= lockTimeoutMs) {
          throw new MaxiterError(
            'MX_MIGRATION_LOCK',
            `Another process has been migrating ${this.#url.label} for over ${lockTimeoutMs} ms. ` +
              'Let it finish, or raise lockTimeoutMs. The lock ends with the process that holds it.',
          );
        }
        await sleep(50);
        unlock = await this.driver.tryLock(scope.session);
      }
      try {
        return await work();
      } finally {
        // It fails only on a broken connection, whose lock the server has already released.
        await Promise.try(unlock).catch(() => {});
      }
    });
  }

  /** Gives the portable error for a failure of the connection or the transaction. */
  explain(error: unknown): unknown {
    switch (this.driver.diagnose(error)?.kind) {
      case 'disconnected':
        return connectionError(this.#url, error);
      case 'conflict':
        return conflictError(error);
      case 'aborted':
        return abortedError(error);
      default:
        return error;
    }
  }

  async onShutdown(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    connections.delete(this);
    await this.driver.close();
  }

  #rethrow(error: unknown): never {
    throw this.explain(error);
  }

  async #runHook(hook: () => unknown): Promise<void> {
    try {
      await hook();
    } catch (error) {
      // To throw would tell the caller that a transaction failed which is in fact committed.
      this.#logger.error({ err: error }, 'An afterCommit hook failed');
    }
  }

  async #acquire(purpose?: 'reading'): Promise<Session> {
    if (this.#closed) {
      throw new MaxiterError(
        'MX_DATABASE_CLOSED',
        `${this.#url.label} was used after the app had closed. Await the work before app.close().`,
      );
    }
    try {
      return await this.driver.acquire(purpose);
    } catch (error) {
      throw error instanceof MaxiterError ? error : connectionError(this.#url, error);
    }
  }

  #runAlone(query: CompiledQuery, sink?: Sink): Promise<Result> {
    // A write that lost its connection may have happened, so only a plain read is sent again.
    const reads = query.query.kind === 'SelectQueryNode' && !query.query.with;
    let delivered = false;
    const deliver: Sink = (rows) => {
      delivered = true;
      sink!(rows);
    };
    const first = async (session: Session) => {
      const result = await session.run(query, sink && deliver);
      session.release();
      return result;
    };
    const purpose = sink && query.query.kind === 'SelectQueryNode' ? 'reading' : undefined;
    return this.#withRetry(first, () => reads && !delivered, purpose);
  }

  /**
   * After a restart of the server, any of the pool's connections may turn out to be dead.
   * If `first` succeeds, releasing the session is up to it.
   */
  async #withRetry<T>(
    first: (session: Session) => Promise<T>,
    repeatable = () => true,
    purpose?: 'reading',
  ): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const session = await this.#acquire(purpose);
      try {
        return await first(session);
      } catch (error) {
        const dead = this.driver.diagnose(error)?.kind === 'disconnected';
        session.release(dead);
        if (!dead || !repeatable() || attempt >= this.options.poolSize) this.#rethrow(error);
      }
    }
  }
}
