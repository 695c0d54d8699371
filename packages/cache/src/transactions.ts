import { injectable, Instance } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { TableStore } from './stores/table.ts';

type Watched = Pick<Database, 'isTransaction' | 'afterCommit'>;

/** Knows whether the running code is in a transaction, whose data nobody else may see yet. */
@injectable()
export class Transactions {
  readonly #databases: Watched[];

  constructor(own: Instance, table?: TableStore) {
    // Each importer may be bound to another database.
    const users = [own, ...own.importers].filter(({ reach }) => reach.has('database'));
    const byDatabase = new Map(users.map((user) => [user.reach.get('database'), user]));
    this.#databases = [...byDatabase.values()].map((user) => user.resolve(Database));
    if (table) this.#databases.push(table.db);
  }

  get open(): boolean {
    return this.#databases.some(({ isTransaction }) => isTransaction);
  }

  /** At once if none is open, and never if one rolls back. */
  async afterCommit(work: () => Promise<unknown>): Promise<void> {
    const db = this.#databases.find(({ isTransaction }) => isTransaction);
    if (db) db.afterCommit(() => this.afterCommit(work));
    else await work();
  }
}
