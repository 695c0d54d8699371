import type { Database } from '@maxiter/database';
import { AGAIN } from '../retries.ts';
import type { Tables } from '../tables.ts';
import type { SessionRecord, SessionStore } from './store.ts';

const toRecord = (row: Tables['sessions']): SessionRecord => ({
  id: row.id,
  userId: row.user_id,
  credentialVersion: row.credential_version,
  address: row.address,
  userAgent: row.user_agent,
  createdAt: row.created_at,
  seenAt: row.seen_at,
  expiresAt: row.expires_at,
});

/** A row for each value, so that parallel requests do not overwrite each other's. */
export class DatabaseStore implements SessionStore {
  readonly #db: Database<Tables>;

  constructor(db: Database<Tables>) {
    this.#db = db;
  }

  create(record: SessionRecord, values: ReadonlyMap<string, string>) {
    const db = this.#db;
    const row = {
      id: record.id,
      user_id: record.userId,
      credential_version: record.credentialVersion,
      address: record.address,
      user_agent: record.userAgent,
      created_at: record.createdAt,
      seen_at: record.seenAt,
      expires_at: record.expiresAt,
    };
    const rows = [...values].map(([name, value]) => ({ session_id: record.id, name, value }));
    return db.atomic(async () => {
      await db.insertInto('sessions').values(row).execute();
      if (rows.length > 0) await db.insertInto('session_values').values(rows).execute();
    }, AGAIN);
  }

  async find(id: string) {
    const rows = await this.#db
      .selectFrom('sessions')
      .leftJoin('session_values', 'session_values.session_id', 'sessions.id')
      .selectAll('sessions')
      .select(['session_values.name', 'session_values.value'])
      .where('sessions.id', '=', id)
      .execute();
    const values = new Map<string, string>();
    for (const { name, value } of rows) if (name !== null) values.set(name, value!);
    return rows[0] && { record: toRecord(rows[0]), values };
  }

  async touch(id: string, seen_at: Date, expires_at: Date) {
    const query = this.#db
      .updateTable('sessions')
      .set({ seen_at, expires_at })
      .where('id', '=', id);
    await this.#db.atomic(() => query.execute(), AGAIN);
  }

  async write(id: string, name: string, value: string | undefined) {
    const db = this.#db;
    if (value === undefined) {
      const query = db
        .deleteFrom('session_values')
        .where('session_id', '=', id)
        .where('name', '=', name);
      await db.atomic(() => query.execute(), AGAIN);
      return;
    }
    await db.atomic(async () => {
      // The lock keeps a sign-out from coming between the look and the write.
      const session = db.selectFrom('sessions').select('id').where('id', '=', id).forUpdate();
      if (!(await session.executeTakeFirst())) return;
      await db
        .insertInto('session_values')
        .values({ session_id: id, name, value })
        .onConflict((conflict) => conflict.columns(['session_id', 'name']).doUpdateSet({ value }))
        .execute();
    }, AGAIN);
  }

  async delete(id: string) {
    const query = this.#db.deleteFrom('sessions').where('id', '=', id);
    const result = await this.#db.atomic(() => query.executeTakeFirst(), AGAIN);
    return result.numDeletedRows > 0;
  }

  async list(userId: string) {
    const query = this.#db.selectFrom('sessions').selectAll().where('user_id', '=', userId);
    return (await query.execute()).map(toRecord);
  }

  async sweep(now: Date) {
    const query = this.#db.deleteFrom('sessions').where('expires_at', '<=', now);
    return Number((await this.#db.atomic(() => query.executeTakeFirst(), AGAIN)).numDeletedRows);
  }
}
