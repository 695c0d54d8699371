import { injectable, NotFoundError } from '@maxiter/core';
import { Database, Model } from '@maxiter/database';
import type { Tables } from './tables.ts';

@injectable()
export class Lists extends Model<Tables, 'lists'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'lists', tenant: true, timestamps: true });
  }

  /** The list as it is now, which nobody else changes until the transaction ends. Or a 404. */
  lock(id: number) {
    return this.query({ where: { id } })
      .selectAll()
      .forUpdate()
      .executeTakeFirstOrThrow(() => new NotFoundError());
  }
}
