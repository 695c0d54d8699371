import { Kysely } from 'kysely';
import type { AtomicOptions } from './connection.ts';
import type { Dialect } from './database-url.ts';
import { kyselyProps } from './executor.ts';
import type { Route } from './sending.ts';

/** An instance's Kysely: `posts` means its own table, and every query joins the running `atomic`. */
export class Database<Tables = Record<string, Record<string, unknown>>> extends Kysely<Tables> {
  /** The kind of database, for the rare query that has to differ. */
  readonly dialect: Dialect;
  readonly #route: Route;

  /** @internal A Database is injected, never constructed by a module. */
  constructor(route: Route) {
    super(kyselyProps(route));
    this.dialect = route.connection.driver.dialect;
    this.#route = route;
  }

  /** Whether the calling code runs inside a transaction on this database. */
  override get isTransaction(): boolean {
    const { scope } = this.#route.connection;
    return scope !== undefined && scope.depth > 0 && !scope.ended;
  }

  /**
   * Runs `work` in a transaction that every query, model and sub-request inside it joins, and
   * rolls back if it throws. Inside another `atomic` it is a savepoint.
   */
  atomic<T>(work: () => T | Promise<T>, options?: AtomicOptions): Promise<T> {
    return this.#route.connection.atomic(work, options);
  }

  /**
   * Runs `hook` once the outermost transaction has committed, never if it rolls back, and at once
   * if there is none. What the hook throws is logged.
   */
  afterCommit(hook: () => unknown): void {
    void this.#route.connection.afterCommit(hook);
  }

  /** Runs `work` as if no transaction were open, for what must not share its fate or may outlive it. */
  outsideAtomic<T>(work: () => T): T {
    return this.#route.connection.outside(work);
  }

  /** The name that a table has in the database. In raw SQL, `sql.table(name)` gives it quoted. */
  tableName(name: keyof Tables & string): string {
    return this.#route.tables.table(name);
  }
}
