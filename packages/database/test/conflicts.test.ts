import { databases } from '@maxiter/presets/databases';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { columns, sql } from '../src/index.ts';
import { creates, feature, sharedApp } from './harness.ts';

const bank = feature('bank', {
  migrations: creates((db) =>
    db.schema.createTable('accounts').$call(columns.id).addColumn('cents', 'integer'),
  ),
});

/** Lets two go on once both have come, and at once ever after. */
function meeting() {
  const { promise, resolve } = Promise.withResolvers();
  let come = 0;
  return () => (++come === 2 ? resolve() : promise);
}

describe.each(databases.filter(({ name }) => name !== 'sqlite'))('conflicts on $title', (kind) => {
  const started = sharedApp(kind, [bank()], { slowQueryMs: 60_000 });
  let db;
  beforeAll(() => void (db = started().db('bank')));
  beforeEach(async () => {
    await db.deleteFrom('accounts').execute();
    await db
      .insertInto('accounts')
      .values([1, 2].map((id) => ({ id, cents: 0 })))
      .execute();
  });

  const add = (id) =>
    db
      .updateTable('accounts')
      .set({ cents: sql`cents + 1` })
      .where('id', '=', id)
      .execute();
  const cents = async () =>
    (await db.selectFrom('accounts').select('cents').orderBy('id').execute()).map(
      (row) => row.cents,
    );

  function crossing(options, second = add) {
    const meet = meeting();
    const hooks = [];
    const transfer = (id) =>
      db.atomic(async () => {
        db.afterCommit(() => hooks.push(id));
        await add(id);
        await meet();
        await second(3 - id);
      }, options);
    return Promise.allSettled([transfer(1), transfer(2)]).then((all) => ({
      hooks,
      codes: all.flatMap(({ reason }) => reason?.code ?? []),
    }));
  }

  test('the loser of a deadlock gets one code', async () => {
    expect((await crossing()).codes).toEqual(['MX_TRANSACTION_CONFLICT']);
    expect(await cents()).toEqual([1, 1]);
  });

  test.each([
    ['thrown', add],
    ['caught', (id) => add(id).catch(() => {})],
    ['thrown in a nested atomic', (id) => db.atomic(() => add(id), { retries: 5 })],
  ])('retries run it again when the error is %s, and its hooks once', async (_, second) => {
    const { hooks, codes } = await crossing({ retries: 2 }, second);
    expect([codes, hooks.sort(), await cents()]).toEqual([[], [1, 2], [2, 2]]);
  });

  test('a serialization failure is retried, and no update is lost', async () => {
    const meet = meeting();
    const raise = async () => {
      const [before] = await cents();
      await meet();
      await db
        .updateTable('accounts')
        .set({ cents: before + 1 })
        .where('id', '=', 1)
        .execute();
    };
    await Promise.all(
      [1, 2].map(() => db.atomic(raise, { isolationLevel: 'serializable', retries: 5 })),
    );
    expect(await cents()).toEqual([2, 0]);
  });

  test('other errors are not retried, and odd options are refused', async () => {
    let runs = 0;
    await expect(
      db.atomic(() => (runs++, db.insertInto('accounts').values({ id: 1 }).execute()), {
        retries: 3,
      }),
    ).rejects.toThrow('Already taken');
    expect(runs).toBe(1);
    for (const options of [
      { retries: -1 },
      { retries: '3' },
      { isolationLevel: 'x; drop table y' },
    ]) {
      await expect(db.atomic(() => {}, options)).rejects.toMatchObject({
        code: 'MX_DATABASE_VALUE',
      });
    }
  });
});
