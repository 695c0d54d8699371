import { defineModule, injectable } from '@maxiter/core';
import { Database, database, type Migration } from '@maxiter/database';
import type { Store } from './store.ts';

interface Tables {
  entries: { id: string; value: string; expires_at: number };
}

const SWEEP_EVERY_MS = 60_000;
const SWEEP_ROWS = 500;

@injectable()
export class TableStore implements Store {
  #sweepAt = 0;

  constructor(readonly db: Database<Tables>) {}

  async read(ids: string[]) {
    const rows = await this.db
      .selectFrom('entries')
      .select(['id', 'value'])
      .where('id', 'in', ids)
      .execute();
    return ids.map((id) => rows.find((row) => row.id === id)?.value);
  }

  async write(id: string, value: string, ttlMs: number) {
    const fields = { value, expires_at: Date.now() + ttlMs };
    await this.db
      .insertInto('entries')
      .values({ id, ...fields })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(fields))
      .execute();
  }

  async claim(ids: string[], value: string, ttlMs: number) {
    await this.#sweep();
    const until = Date.now() + ttlMs;
    const rows = await this.db.selectFrom('entries').selectAll().where('id', 'in', ids).execute();
    const texts = ids.map((id) => rows.find((row) => row.id === id && row.expires_at >= until));
    if (texts.every(Boolean)) return texts.map((row) => row?.value);

    // Twice as long, so that marks which many entries share are seldom written.
    const fields = { expires_at: until + ttlMs };
    for (const id of ids.filter((_, at) => !texts[at])) {
      // Row by row, since statements that lock several could deadlock.
      await this.db
        .insertInto('entries')
        .values({ id, value, ...fields })
        .onConflict((conflict) => conflict.column('id').doUpdateSet(fields))
        .execute();
    }
    return this.read(ids);
  }

  async remove(ids: string[]) {
    await this.db.deleteFrom('entries').where('id', 'in', ids).execute();
  }

  /** Whoever adds rows removes old ones, so the table needs no job of its own. */
  async #sweep(): Promise<void> {
    const now = Date.now();
    if (now < this.#sweepAt) return;
    this.#sweepAt = now + SWEEP_EVERY_MS;
    const old = await this.db
      .selectFrom('entries')
      .select('id')
      .where('expires_at', '<', now)
      .limit(SWEEP_ROWS)
      .execute();
    if (old.length === SWEEP_ROWS) this.#sweepAt = 0;
    if (old.length > 0) await this.remove(old.map(({ id }) => id));
  }
}

const createEntries: Migration = {
  async up(db) {
    await db.schema
      .createTable('entries')
      .addColumn('id', 'varchar(64)', (column) => column.primaryKey())
      .addColumn('value', 'text', (column) => column.notNull())
      .addColumn('expires_at', 'bigint', (column) => column.notNull())
      .execute();
    await db.schema.createIndex('entries_by_expiry').on('entries').column('expires_at').execute();
  },
  down: (db) => db.schema.dropTable('entries').execute(),
};

/** The table of the `database` driver. It is a mount of its own, so that other apps have none. */
export const cacheTable = defineModule({
  name: 'cache-table',
  imports: [database],
  providers: [TableStore],
  exports: [TableStore],
  migrations: { '0001_create_entries': createEntries },
});
