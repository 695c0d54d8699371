import { injectable } from '@maxiter/core';
import { runningTransactions } from '@maxiter/database';
import { TableStore } from './stores/table.ts';

/** Knows whether the running code is in a transaction, whose data nobody else may see yet. */
@injectable()
export class Transactions {
  constructor(private readonly table?: TableStore) {}

  get open(): boolean {
    return runningTransactions().length > 0;
  }

  /** For a clearing, which is due whenever one of them commits. At once if none is open. */
  async afterEach(work: () => Promise<unknown>): Promise<void> {
    const running = runningTransactions();
    if (running.length === 0) await work();
    const table = this.table?.db;
    // The cache's own table cannot be written beside its transaction.
    for (const db of running)
      db.afterCommit(() => (table?.isTransaction ? table.afterCommit(work) : work()));
  }

  /** For a value, which is never stored if one of them rolls back. At once if none is open. */
  async afterAll(work: () => Promise<unknown>): Promise<void> {
    const running = runningTransactions();
    let left = running.length;
    if (left === 0) await work();
    for (const db of running) db.afterCommit(() => --left === 0 && work());
  }
}
