import type { QueueDatabase } from '../../tables.ts';

const KEY_LENGTH = 43;

/**
 * What a finished job has in place of its key. It is unique to the job, so the key is free, and it
 * ends in the key, so a retry can take that again. On MySQL, whoever takes a key locks the gaps
 * around it, where a null would often fall. These sort before all keys, the latest furthest away.
 */
export const released = (key: string, id: number) => `!${2 * 10 ** 15 - id}${key}`;

/** The key in a row's `unique_key`, whether the job holds it or has released it. */
export const keyIn = (stored: string | null): string | undefined => stored?.slice(-KEY_LENGTH);

/** The id of the job that holds a key, for a transaction that will take it if there is none. */
export async function holderBeforeTaking(
  db: QueueDatabase,
  key: string,
): Promise<number | undefined> {
  const found = await holderOf(db, key).executeTakeFirst();
  if (found || db.dialect !== 'mysql') return found?.id;
  // Two that write one key into MySQL's index each lock the gap that the other needs. So they take
  // turns, by a lock that covers no gap and lasts until the commit: that of a primary key. The row
  // is never seen by anyone else, and no queue can have its name.
  const queue = `#${key}`;
  await db
    .insertInto('pauses')
    .values({ queue })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await db.deleteFrom('pauses').where('queue', '=', queue).execute();
  return (await holderOf(db, key).executeTakeFirst())?.id;
}

/** The id of the job that was first to a key, unless it has finished since. */
export async function holderAfterLosing(
  db: QueueDatabase,
  key: string,
): Promise<number | undefined> {
  const holder = holderOf(db, key);
  const found = await holder.executeTakeFirst();
  if (found || db.dialect !== 'mysql') return found?.id;
  // Under repeatable read, MySQL shows a later holder only to a locking read.
  return (await holder.forUpdate().executeTakeFirst())?.id;
}

const holderOf = (db: QueueDatabase, key: string) =>
  db.selectFrom('jobs').select('id').where('unique_key', '=', key);
