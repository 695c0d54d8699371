import { injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Tables } from './tables.ts';

@injectable()
export class Favourites {
  constructor(private readonly db: Database<Tables>) {}

  async set(accountId: number, postId: number, liked: boolean): Promise<void> {
    const row = { account_id: accountId, post_id: postId };
    await (
      liked
        ? this.db
            .insertInto('favourites')
            .values(row)
            .onConflict((it) => it.doNothing())
        : this.db.deleteFrom('favourites').where((eb) => eb.and(row))
    ).execute();
  }

  /** For each of these posts that has any: how many it has, and whether the account's is one. */
  async tally(
    postIds: number[],
    accountId = 0,
  ): Promise<Map<number, { count: number; own: boolean }>> {
    const rows = await this.db
      .selectFrom('favourites')
      .select((eb) => [
        'post_id',
        eb.fn.countAll<number>().as('count'),
        eb.fn.count<number>(eb.case().when('account_id', '=', accountId).then(1).end()).as('own'),
      ])
      .where('post_id', 'in', postIds)
      .groupBy('post_id')
      .execute();
    return new Map(rows.map(({ post_id, count, own }) => [post_id, { count, own: own > 0 }]));
  }
}
