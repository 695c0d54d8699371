import type { QueueDatabase } from '../../tables.ts';
import { batchesOf } from '../batches.ts';
import type { NewJob } from '../driver.ts';
import { type Prepared, prepare } from './prepared.ts';

function rowOf(job: NewJob) {
  const isDue = job.runAt <= job.addedAt;
  return {
    queue: job.queue,
    state: isDue ? ('waiting' as const) : ('delayed' as const),
    sort_key: isDue ? 0 - job.priority : job.runAt,
    name: job.name,
    priority: job.priority,
    unique_key: job.uniqueKey ?? null,
    added_at: job.addedAt,
    run_at: job.runAt,
    format: job.format,
    context: JSON.stringify(job.context),
    payload: job.payload,
  };
}

type Row = ReturnType<typeof rowOf>;

/** Writes new jobs, and finds out their ids. */
export class JobInserts {
  readonly #db: QueueDatabase;
  #insert: Prepared<Row, unknown> | undefined;

  constructor(db: QueueDatabase) {
    this.#db = db;
  }

  async one(job: NewJob): Promise<string> {
    const row = rowOf(job);
    if (job.uniqueKey) return this.#unique(row);
    this.#insert ??= this.#prepareInsert(Object.keys(row) as (keyof Row)[]);
    const { insertId, rows } = await this.#insert(row);
    return String(insertId ?? (rows[0] as { id: number }).id);
  }

  many(jobs: NewJob[]): Promise<string[]> {
    const db = this.#db;
    return db.atomic(async () => {
      const ids: string[] = [];
      for (const batch of batchesOf(jobs)) {
        // MySQL does not tell the ids of several rows, and SQLite has no round trip to save.
        if (db.dialect === 'postgres' && !batch.some((job) => job.uniqueKey)) {
          const rows = await db
            .insertInto('jobs')
            .values(batch.map(rowOf))
            .returning('id')
            .execute();
          ids.push(...rows.map(({ id }) => String(id)));
        } else {
          for (const job of batch) ids.push(await this.one(job));
        }
      }
      return ids;
    });
  }

  #prepareInsert(names: (keyof Row)[]) {
    const db = this.#db;
    return prepare<Row, unknown>(db, (row) => {
      const values = Object.fromEntries(names.map((name) => [name, row[name]])) as Row;
      const insert = db.insertInto('jobs').values(values);
      return db.dialect === 'postgres' ? insert.returning('id') : insert;
    });
  }

  /** In one transaction, or the new job could finish, and give up its key, before it is found. */
  #unique(row: Row): Promise<string> {
    const db = this.#db;
    const holder = db.selectFrom('jobs').select('id').where('unique_key', '=', row.unique_key);
    const insert = db
      .insertInto('jobs')
      .values(row)
      .onConflict((conflict) => conflict.doNothing());
    return db.atomic(async () => {
      for (;;) {
        const found = await holder.executeTakeFirst();
        if (found) return String(found.id);
        await insert.execute();
      }
    });
  }
}
