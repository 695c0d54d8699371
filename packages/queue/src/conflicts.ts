import { sql } from '@maxiter/database';
import type { QueueDatabase } from './tables.ts';

/**
 * Runs `work` in a transaction, and again if that loses a deadlock. Inside the caller's transaction
 * it runs once, since only the caller can begin that anew.
 */
export const persistently = <T>(db: QueueDatabase, work: () => Promise<T>): Promise<T> =>
  db.atomic(work, { retries: 10 });

/** Deletes those of the rows that meet `condition`, and says how many. */
export async function deleteByIds(
  db: QueueDatabase,
  name: 'jobs' | 'outbox' | 'copies',
  ids: number[],
  condition: ReturnType<typeof sql<boolean>> = sql`true`,
): Promise<number> {
  if (ids.length === 0) return 0;
  const table = sql.table(name);
  // For `id in (…)`, MySQL reads all of a small table, whatever the hints, and then waits for each
  // row that another transaction has written.
  const listed = () =>
    sql.join(
      ids.map((id) => sql`select ${id} as id`),
      sql` union all `,
    );
  const statement =
    db.dialect === 'mysql'
      ? sql`delete ${table} from (${listed()}) as listed straight_join ${table} force index (primary)
            on ${table}.id = listed.id where ${condition}`
      : sql`delete from ${table} where id in (${sql.join(ids)}) and ${condition}`;
  return Number((await statement.execute(db)).numAffectedRows);
}
