import { type Context, type Hooks, injectable, type ResultStore } from '@maxiter/core';
import { Entries } from './entries.ts';
import { lifetimeOf } from './options.ts';
import { resultSlot } from './slots.ts';
import { Transactions } from './transactions.ts';

/** Keeps pages and fragments. Each belongs to the instance of its action. */
@injectable()
export class Results implements Hooks {
  constructor(
    private readonly entries: Entries,
    private readonly transactions: Transactions,
  ) {}

  embedStore(options: unknown, ctx: Context): ResultStore {
    const lifetime = lifetimeOf(options);
    // Guards run between now and then, and may set the tenant.
    return (key, make) =>
      this.transactions.open ? make() : this.entries.getOrSet(resultSlot(ctx, key, lifetime), make);
  }
}
