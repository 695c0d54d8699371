import type { Selectable } from '@maxiter/database';
import { deleteByIds, persistently } from '../../conflicts.ts';
import type { QueueDatabase, Tables } from '../../tables.ts';
import { batchesOf } from '../batches.ts';
import type { NewJob } from '../driver.ts';

const BATCH = 100;

/** The id is given before the hand-over, so that Redis ignores a repeated one. */
export type NamedJob = NewJob & { id: string };

/** Holds jobs in the database from their transaction until Redis has them. */
export class Outbox {
  readonly #db: QueueDatabase;

  constructor(db: QueueDatabase) {
    this.#db = db;
  }

  async put(jobs: NamedJob[]): Promise<void> {
    const batches = [...batchesOf(jobs)];
    const insert = async () => {
      for (const batch of batches)
        await this.#db.insertInto('outbox').values(batch.map(rowOf)).execute();
    };
    await (batches.length > 1 ? this.#db.atomic(insert) : insert());
  }

  /** Passes every job on. One is deleted only after `send` has succeeded with it. */
  async flush(send: (jobs: NamedJob[]) => Promise<unknown>): Promise<void> {
    const db = this.#db;
    const next = db.selectFrom('outbox').selectAll().orderBy('id').limit(BATCH);
    const pass = async () => {
      const rows = await next.forUpdate().skipLocked().execute();
      if (rows.length === 0) return 0;
      await send(rows.map(jobOf));
      const ids = rows.map(({ id }) => id);
      await deleteByIds(db, 'outbox', ids);
      return rows.length;
    };
    if (await this.isEmpty()) return;
    while ((await persistently(db, pass)) === BATCH);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.#db.selectFrom('outbox').select('id').limit(1).execute()).length === 0;
  }

  async find(column: 'job_id' | 'unique_key', value: string): Promise<NamedJob | undefined> {
    const found = this.#db.selectFrom('outbox').selectAll().where(column, '=', value).limit(1);
    return (await found.execute()).map(jobOf)[0];
  }

  async remove(id: string): Promise<boolean> {
    const statement = this.#db.deleteFrom('outbox').where('job_id', '=', id);
    const { numDeletedRows } = await persistently(this.#db, () =>
      statement.executeTakeFirstOrThrow(),
    );
    return numDeletedRows > 0;
  }
}

const rowOf = (job: NamedJob) => ({
  job_id: job.id,
  queue: job.queue,
  name: job.name,
  priority: job.priority,
  unique_key: job.uniqueKey ?? null,
  added_at: job.addedAt,
  run_at: job.runAt,
  format: job.format,
  context: JSON.stringify(job.context),
  payload: job.payload,
});

const jobOf = (row: Selectable<Tables['outbox']>): NamedJob => ({
  id: row.job_id,
  queue: row.queue,
  name: row.name,
  priority: row.priority,
  uniqueKey: row.unique_key ?? undefined,
  addedAt: row.added_at,
  runAt: row.run_at,
  format: row.format,
  context: JSON.parse(row.context),
  payload: row.payload,
});
