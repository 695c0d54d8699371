import { sql } from '@maxiter/database';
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
        // SQLite has no round trip to save.
        if (db.dialect === 'sqlite' || batch.some((job) => job.uniqueKey)) {
          for (const job of batch) ids.push(await this.one(job));
        } else {
          ids.push(...(await this.#together(batch.map(rowOf))).map(String));
        }
      }
      return ids;
    });
  }

  async #together(rows: Row[]): Promise<number[]> {
    const db = this.#db;
    const insert = db.insertInto('jobs').values(rows);
    if (db.dialect === 'postgres')
      return (await insert.returning('id').execute()).map(({ id }) => id);
    // MySQL tells only the first id, but reserves those of a list of values in one go.
    const { insertId } = await insert.executeTakeFirstOrThrow();
    const { step } = await db
      .selectNoFrom(sql<number>`@@auto_increment_increment`.as('step'))
      .executeTakeFirstOrThrow();
    return rows.map((_, at) => Number(insertId) + at * Number(step));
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
      let found = await holder.executeTakeFirst();
      while (!found) {
        await insert.execute();
        // Under repeatable read, MySQL shows a later holder only to a locking read.
        found = await (db.dialect === 'mysql' ? holder.forUpdate() : holder).executeTakeFirst();
      }
      return String(found.id);
    });
  }
}
