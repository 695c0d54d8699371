import { injectable } from '@maxiter/core';
import { Database, Model } from '@maxiter/database';
import type { Tables } from './tables.ts';

/** A row for each tenant, since one that has no list yet has nothing else to lock. */
@injectable()
export class Tenants extends Model<Tables, 'tenants'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'tenants', tenant: true, timestamps: true });
  }

  /** Whoever else locks the running tenant waits until the transaction ends. */
  async lock(): Promise<void> {
    await this.upsert({}, { on: 'tenant_id' });
  }
}
