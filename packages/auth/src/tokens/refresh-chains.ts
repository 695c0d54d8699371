import { injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { AGAIN } from '../retries.ts';
import type { Tables } from '../tables.ts';

/** One row for each sign-in, with the hash of the only refresh token of it that still counts. */
@injectable()
export class RefreshChains {
  constructor(private readonly db: Database<Tables>) {}

  async create(chain: Tables['refresh_tokens']): Promise<void> {
    await this.#write(this.db.insertInto('refresh_tokens').values(chain));
  }

  find(id: string): Promise<Tables['refresh_tokens'] | undefined> {
    return this.db
      .selectFrom('refresh_tokens')
      .selectAll()
      .where('id', '=', id)
      .where('expires_at', '>', new Date())
      .executeTakeFirst();
  }

  /** One statement, so that only one of two requests with the same token succeeds. */
  async advance(id: string, from: string, to: string): Promise<boolean> {
    const query = this.db
      .updateTable('refresh_tokens')
      .set({ hash: to })
      .where('id', '=', id)
      .where('hash', '=', from);
    return (await this.#write(query)).numUpdatedRows > 0;
  }

  async delete(id: string): Promise<void> {
    await this.#write(this.db.deleteFrom('refresh_tokens').where('id', '=', id));
  }

  async deleteAll(userId: string, except = ''): Promise<void> {
    await this.#write(
      this.db.deleteFrom('refresh_tokens').where('user_id', '=', userId).where('id', '!=', except),
    );
  }

  async sweep(now: Date): Promise<number> {
    const query = this.db.deleteFrom('refresh_tokens').where('expires_at', '<=', now);
    return Number((await this.#write(query)).numDeletedRows);
  }

  #write<Result>(query: { executeTakeFirst(): Promise<Result> }): Promise<Result> {
    return this.db.atomic(() => query.executeTakeFirst(), AGAIN);
  }
}
