import { injectable, Instance } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { TableStore } from './stores/table.ts';

type Watched = Pick<Database, 'isTransaction' | 'afterCommit'>;

/** Knows whether the running code is in a transaction, whose data nobody else may see yet. */
@injectable()
export class Transactions {
  readonly #databases: Watched[];
  readonly #table: Watched | undefined;

  constructor(own: Instance, table?: TableStore) {
    // Each importer may be bound to another database.
    const users = [own, ...own.importers].filter(({ reach }) => reach.has('database'));
    const byDatabase = new Map(users.map((user) => [user.reach.get('database'), user]));
    this.#databases = [...byDatabase.values()].map((user) => user.resolve(Database));
    this.#table = table?.db;
    if (table) this.#databases.push(table.db);
  }

  get open(): boolean {
    return this.#running.length > 0;
  }

  /** For a clearing, which is due whenever one of them commits. At once if none is open. */
  async afterEach(work: () => Promise<unknown>): Promise<void> {
    const running = this.#running;
    if (running.length === 0) await work();
    const table = this.#table;
    // The cache's own table cannot be written beside its transaction.
    for (const db of running)
      db.afterCommit(() => (table?.isTransaction ? table.afterCommit(work) : work()));
  }

  /** For a value, which is never stored if one of them rolls back. At once if none is open. */
  async afterAll(work: () => Promise<unknown>): Promise<void> {
    const running = this.#running;
    let left = running.length;
    if (left === 0) await work();
    for (const db of running) db.afterCommit(() => --left === 0 && work());
  }

  get #running(): Watched[] {
    return this.#databases.filter(({ isTransaction }) => isTransaction);
  }
}
