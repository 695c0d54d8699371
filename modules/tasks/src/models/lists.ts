import { injectable } from '@maxiter/core';
import { Database, Model } from '@maxiter/database';
import type { Tables } from './tables.ts';

@injectable()
export class Lists extends Model<Tables, 'lists'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'lists', tenant: true, timestamps: true });
  }
}
