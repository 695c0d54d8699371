import { databases } from '@maxiter/presets/databases';
import * as fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { type Database, columns, sql } from '../src/index.ts';
import { type Loose, creates, feature, sharedApp } from './harness.ts';

const things = feature('things', {
  migrations: creates((db) =>
    db.schema
      .createTable('things')
      .$call(columns.id)
      .$call(columns.timestamps)
      .addColumn('flag', 'boolean', (column) => column.defaultTo(false))
      .addColumn('at', 'timestamp')
      .addColumn('day', 'date')
      .addColumn('data', 'json')
      .addColumn('words', 'text', (column) => column.defaultTo("it's \\"))
      .addColumn('code', 'text', (column) => column.unique())
      .addColumn('big', 'bigint')
      .addColumn('count', 'integer')
      .addColumn('ratio', 'real')
      .addColumn('price', 'decimal(10, 2)')
      .addColumn('bytes', 'blob')
      .addColumn('token', 'uuid'),
  ),
});

describe.each(databases)('values on $title', (kind) => {
  const started = sharedApp(kind, [things()]);
  let db: Database<Loose>;
  beforeAll(() => void (db = started().db('things')));
  beforeEach(() => db.deleteFrom('things').execute());

  const insert = (...rows: object[]) => db.insertInto('things').values(rows).execute();
  const only = () => db.selectFrom('things').selectAll().executeTakeFirstOrThrow();

  test('each kind of value comes back as it went in', async () => {
    const row = {
      flag: true,
      at: new Date('2071-03-08T02:30:00.123Z'),
      day: '2026-03-08',
      data: { list: [1, 'two', null, { deep: true }], emoji: '🎉' },
      words: 'Grüße 🎉 '.repeat(10_000),
      big: 2n ** 63n - 1n,
      count: 1_800_000_000_000,
      ratio: 0.1 + 0.2,
      price: '12.50',
      bytes: Buffer.from([0, 255, 128]),
      token: '12345678-1234-4234-8234-123456789012',
    };
    await insert(row);
    expect(await only()).toMatchObject(row);
  });

  test('any such values come back, and find their row again', async () => {
    const values = fc.record({
      flag: fc.boolean(),
      at: fc.date({
        min: new Date('1900-01-01'),
        max: new Date('9999-01-01'),
        noInvalidDate: true,
      }),
      words: fc.string({ unit: 'grapheme' }),
      big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    });
    const json = fc.array(fc.oneof(fc.string(), fc.integer(), fc.boolean()));
    const roundTrip = fc.asyncProperty(values, json, async (row, data) => {
      await db.deleteFrom('things').execute();
      await insert({ ...row, data });
      const found = db
        .selectFrom('things')
        .selectAll()
        .where((eb) => eb.and(row));
      const big = Number.isSafeInteger(Number(row.big)) ? Number(row.big) : row.big;
      expect(await found.execute()).toMatchObject([{ ...row, big, data }]);
    });
    await fc.assert(roundTrip, { seed: 4, numRuns: 40 });
  });

  test('defaults and nulls are alike', async () => {
    await insert({});
    const row = await only();
    expect(row).toMatchObject({ flag: false, words: "it's \\", at: null, data: null, big: null });
    expect(row.created_at).toBeInstanceOf(Date);
    const same = db.selectFrom('things').select('id').where('created_at', '=', row.created_at);
    expect(await same.execute()).toEqual([{ id: row.id }]);
  });

  test('aggregates and conditions have the types of their values', async () => {
    const at = new Date('2026-01-02T03:04:05.678Z');
    await insert(
      { count: 1, at, price: '1.50' },
      { count: 2, at: new Date(0) },
      { count: 3, at: null },
    );
    const found = await db
      .selectFrom('things')
      .select((eb) => [
        eb.fn.countAll().as('rows'),
        eb.fn.sum('count').as('sum'),
        eb.fn.avg('count').as('mean'),
        eb.fn.max('at').as('latest'),
        eb.fn.min('price').as('cheapest'),
        eb(eb.fn.countAll(), '>', 5).as('many'),
        eb.exists(eb.selectFrom('things').select('id')).as('any'),
      ])
      .execute();
    expect(found).toEqual([
      { rows: 3, sum: 6, mean: 2, latest: at, cheapest: 1.5, many: false, any: true },
    ]);
  });

  test('types hold through aliases, sub-queries and raw SQL', async () => {
    await insert({ flag: true, data: [1] });
    const inner = db.selectFrom('things').select(['flag as on', 'data as list']).as('inner');
    expect(await db.selectFrom(inner).selectAll().execute()).toEqual([{ on: true, list: [1] }]);
    const { rows } = await sql`select flag, data from ${sql.table('things')}`.execute(db);
    expect(rows).toEqual([{ flag: true, data: [1] }]);
  });

  test('text is compared exactly, and ilike ignores case', async () => {
    await insert(...['a', 'A', 'ä', 'a ', '🎉', '🎈'].map((code) => ({ code })));
    const matching = (operator: '=' | 'ilike') =>
      db.selectFrom('things').select('code').where('code', operator, 'a').orderBy('id').execute();
    expect(await matching('=')).toEqual([{ code: 'a' }]);
    expect(await matching('ilike')).toEqual([{ code: 'a' }, { code: 'A' }]);
  });

  test('an update counts the rows it matched, and a skipped insert counts none', async () => {
    await insert({ code: 'a', count: 1 });
    const updated = await db.updateTable('things').set({ count: 1 }).executeTakeFirstOrThrow();
    const skipped = await db
      .insertInto('things')
      .values({ code: 'a' })
      .onConflict((conflict) => conflict.column('code').doNothing())
      .executeTakeFirstOrThrow();
    expect([updated.numUpdatedRows, skipped.numInsertedOrUpdatedRows]).toEqual([1n, 0n]);
  });

  test('arithmetic on a big integer is exact', async () => {
    await insert({ big: 2n ** 60n });
    await db
      .updateTable('things')
      .set((eb) => ({ big: eb('big', '+', 1) }))
      .execute();
    expect((await only()).big).toBe(2n ** 60n + 1n);
  });

  test('numbering goes on after an id that was given', async () => {
    await insert({ id: 5000 });
    await insert({ id: 4000 });
    await insert({ code: 'next' });
    const next = db.selectFrom('things').select('id').where('code', '=', 'next');
    expect(await next.execute()).toEqual([{ id: 5001 }]);
  });

  test('columns, foreign keys and an index over text can be added later', async () => {
    await db.schema.createTable('parts').$call(columns.id).execute();
    const parts = db.schema.alterTable('parts');
    await parts.addColumn('thing', 'integer', (column) => column.references('things.id')).execute();
    await parts.addColumn('extra', 'json', (column) => column.defaultTo('[]')).execute();
    await parts.addColumn('state', 'text').addColumn('due', 'timestamp').execute();
    await db.schema.createIndex('by_state').on('parts').columns(['state', 'due']).execute();
    await parts.renameColumn('extra', 'list').execute();
    await expect(db.insertInto('parts').values({ thing: -1 }).execute()).rejects.toThrow(
      /foreign key/i,
    );
    await db.insertInto('parts').defaultValues().execute();
    expect(await db.selectFrom('parts').select('list').execute()).toEqual([{ list: [] }]);
    await parts.dropColumn('list').execute();
  });

  test('returning gives converted rows, or says that the server lacks it', async () => {
    await insert({ big: 2n ** 60n });
    const update = db.updateTable('things').set({ flag: true }).returning(['things.flag', 'big']);
    expect(await update.execute().catch((error) => error.code)).toEqual(
      kind.name === 'mysql' ? 'MX_DATABASE_UNSUPPORTED' : [{ flag: true, big: 2n ** 60n }],
    );
  });

  test("a visitor's NUL character is no server error", async () => {
    const search = db.selectFrom('things').selectAll().where('words', '=', 'a\0');
    expect(await search.execute().catch((error) => error.status)).toEqual(
      kind.name === 'postgres' ? 400 : [],
    );
  });

  test('an empty list, a lone offset and row locks are accepted', async () => {
    await insert({ count: 1 }, { count: 2 });
    const all = db.selectFrom('things').select('count').orderBy('count');
    expect(await all.where('id', 'in', []).execute()).toEqual([]);
    expect(await all.where('id', 'not in', []).offset(1).execute()).toEqual([{ count: 2 }]);
    expect(await db.atomic(() => all.forUpdate().skipLocked().execute())).toHaveLength(2);
  });

  test('a stream lets its loop use the database', async () => {
    await insert({ count: 1 }, { count: 2 });
    for await (const { id } of db.selectFrom('things').select('id').stream()) {
      await db.deleteFrom('things').where('id', '=', id).execute();
    }
    expect(await db.selectFrom('things').selectAll().execute()).toEqual([]);
  });

  test.each([Number.NaN, new Date('never'), Promise.resolve(1), new Map()])(
    '%s is refused',
    async (words) => {
      await expect(insert({ words })).rejects.toMatchObject({ code: 'MX_DATABASE_VALUE' });
    },
  );

  test('text that is not JSON is refused by a JSON column', async () => {
    await expect(insert({ data: 'plain words' })).rejects.toThrow(/json|constraint/i);
  });
});
