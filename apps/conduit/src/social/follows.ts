import { injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Tables } from './tables.ts';

@injectable()
export class Follows {
  constructor(private readonly db: Database<Tables>) {}

  async set(accountId: number, authorId: number, follows: boolean): Promise<void> {
    const row = { account_id: accountId, author_id: authorId };
    await (
      follows
        ? this.db
            .insertInto('follows')
            .values(row)
            .onConflict((it) => it.doNothing())
        : this.db.deleteFrom('follows').where((eb) => eb.and(row))
    ).execute();
  }

  /** Those of these authors whom the account follows. */
  async among(accountId: number, authorIds: number[]): Promise<Set<number>> {
    const rows = await this.db
      .selectFrom('follows')
      .select('author_id')
      .where('account_id', '=', accountId)
      .where('author_id', 'in', authorIds)
      .execute();
    return new Set(rows.map((row) => row.author_id));
  }
}
