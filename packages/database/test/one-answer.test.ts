import { databases } from '@maxiter/presets/databases';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Model, columns, jsonArrayFrom, jsonObjectFrom, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, sharedApp, start } from './harness.ts';

const shop = feature('shop', {
  migrations: creates(
    (db) =>
      db.schema
        .createTable('items')
        .$call(columns.id)
        .addColumn('code', 'varchar(20)', (column) => column.unique())
        .addColumn('token', 'text')
        .addColumn('cents', 'integer')
        .addColumn('stock', 'integer', (column) => column.notNull().defaultTo(3))
        .addColumn('price', 'decimal(10, 2)')
        .addColumn('old_price', 'decimal(10, 2)')
        .addColumn('wide', 'decimal(24, 4)')
        .addColumn('expires_at', 'timestamp')
        .addColumn('data', 'json')
        .addCheckConstraint('in_stock', sql`stock >= 0`),
    (db) =>
      db.schema
        .createTable('parts')
        .$call(columns.id)
        .addColumn('item_id', 'integer', (column) =>
          column.references('items.id').onDelete('cascade'),
        )
        .addColumn('spare', 'boolean'),
  ),
});

class Items extends Model {}

const codeOf = (work) =>
  work.then(
    () => 'no error',
    (error) => error.code,
  );

describe.each(databases)('one answer on $title', (kind) => {
  const started = sharedApp(kind, [shop()]);
  let db;
  let items;
  beforeAll(() => {
    db = started().db('shop');
    items = new Items(db, { table: 'items' });
  });
  beforeEach(() => db.deleteFrom('items').execute());

  const insert = (...rows) => db.insertInto('items').values(rows).execute();
  const values = async (make) => {
    const rows = await db
      .selectFrom('items')
      .select((eb) => sql`${make(eb)}`.as('it'))
      .orderBy('id')
      .execute();
    return rows.map(({ it }) => it);
  };
  const codes = async (...condition) => {
    const rows = await db
      .selectFrom('items')
      .select('code')
      .where(...condition)
      .orderBy('id')
      .execute();
    return rows.map(({ code }) => code);
  };

  test('a value of the wrong type finds nothing, and deletes nothing', async () => {
    await insert(
      { id: 1, code: 'a', token: 'kX93-secret', expires_at: new Date() },
      { id: 2, code: 'b', token: '0' },
    );
    expect([
      await items.delete('1-lamp'),
      await items.find('1-lamp'),
      await items.find('1e0'),
    ]).toEqual([false, undefined, undefined]);
    await sql`delete from ${sql.table('items')} where id = ${'1-lamp'}`.execute(db);
    expect(await items.find('1')).toMatchObject({ id: 1 });
    expect(await codes('token', '=', 0)).toEqual(['b']);
    expect(await codes('token', 'in', [false, { a: 1 }])).toEqual([]);
    expect(await codes('id', 'not in', ['1-lamp', 2])).toEqual(['a']);
    expect(await codes('expires_at', '=', 'soon')).toEqual([]);
    expect(await codeOf(codes('id', '>', '1-lamp'))).toBe('MX_DATABASE_VALUE');
    expect(await codeOf(codes('expires_at', '=', '08.03.2026'))).toBe('MX_DATABASE_VALUE');
  });

  test("that holds beside a condition in the database's own syntax", async () => {
    await insert({ id: 1, code: 'a' });
    const own = {
      sqlite: sql`code glob 'a*'`,
      postgres: sql`code similar to 'a%'`,
      mysql: sql`code regexp '^a'`,
    }[kind.name];
    const find = (id) =>
      db.selectFrom('items').select('id').where(own).where('id', '=', id).execute();
    expect([await find('1-lamp'), await find('1')]).toEqual([[], [{ id: 1 }]]);
  });

  test('a value that its column cannot take is refused, without being repeated', async () => {
    for (const row of [
      { cents: '12 apples' },
      { cents: 1.5 },
      { price: '1,50' },
      { price: 1e9 },
      { expires_at: '2026-02-30' },
    ]) {
      const error = await insert(row).catch((thrown) => thrown);
      expect(error).toMatchObject({
        code: 'MX_DATABASE_VALUE',
        message: expect.stringContaining(`"${Object.keys(row)}"`),
      });
      expect(error.message).not.toContain(String(Object.values(row)));
    }
  });

  test('money is exact', async () => {
    await insert(
      { code: 'a', price: '5.00' },
      { code: 'b', price: '0.30' },
      { code: 'c', price: '80.00' },
    );
    await db
      .updateTable('items')
      .set((eb) => ({ price: eb('price', '/', 2) }))
      .where('code', '=', 'a')
      .execute();
    const pay = db
      .updateTable('items')
      .set({ price: sql`price - ${'0.10'}` })
      .where('code', '=', 'b')
      .where('price', '>=', '0.10');
    const paid = [];
    for (let turn = 0; turn < 4; turn++) paid.push((await pay.executeTakeFirst()).numUpdatedRows);
    expect(paid).toEqual([1n, 1n, 1n, 0n]);
    expect(await values((eb) => eb.ref('price'))).toEqual(['2.50', '0.00', '80.00']);
    const large = db
      .selectFrom('items')
      .select('code')
      .groupBy('code')
      .having((eb) => eb.fn.sum('price'), '>', '50.00');
    expect(await large.execute()).toEqual([{ code: 'c' }]);
  });

  test('a decimal of more digits than SQLite keeps is refused there, never rounded', async () => {
    const wide = '12345678901234567890.1234';
    const stored = await insert({ wide }).then(
      () => values((eb) => eb.ref('wide')),
      (error) => error.code,
    );
    expect(stored).toEqual(kind.name === 'sqlite' ? 'MX_DATABASE_UNSUPPORTED' : [wide]);
  });

  test('every assignment sees the row as it was, in an upsert too', async () => {
    await insert({ code: 'a', price: 20 });
    await db
      .updateTable('items')
      .set((eb) => ({ price: 25, old_price: eb.ref('price') }))
      .execute();
    expect(await items.findBy({ code: 'a' })).toMatchObject({ price: '25.00', old_price: '20.00' });
    const { numInsertedOrUpdatedRows } = await db
      .insertInto('items')
      .values({ code: 'a', price: 30 })
      .onConflict((it) =>
        it.column('code').doUpdateSet((eb) => ({
          price: eb.ref('excluded.price'),
          old_price: eb.ref('items.price'),
        })),
      )
      .executeTakeFirst();
    expect(numInsertedOrUpdatedRows).toBe(1n);
    expect(await items.findBy({ code: 'a' })).toMatchObject({ price: '30.00', old_price: '25.00' });
  });

  test('columns can be swapped, or that is refused', async () => {
    await insert({ price: 1, old_price: 2 });
    const swap = db
      .updateTable('items')
      .set((eb) => ({ price: eb.ref('old_price'), old_price: eb.ref('price') }));
    const { rows } =
      await sql`select ${sql.raw(kind.name === 'mysql' ? 'version()' : "''")} as version`.execute(
        db,
      );
    const isOracle = /^\d[\d.]+$/.test(rows[0].version);
    expect([await codeOf(swap.execute()), await values((eb) => eb.ref('price'))]).toEqual(
      isOracle ? ['MX_DATABASE_UNSUPPORTED', ['1.00']] : ['no error', ['2.00']],
    );
  });

  test("raw SQL keeps its database's meaning, beside the same text from the builder", async () => {
    await insert({ code: 'Ab', cents: 7, stock: 1, data: { on: true } });
    const by = (answers) => answers[kind.name];
    const half = db.selectFrom('items');
    const built = await half.select((eb) => eb('cents', '/', eb.lit(2)).as('it')).execute();
    const raw = await half.select(sql`${sql.ref('cents')} / 2`.as('it')).execute();
    expect([built, raw]).toEqual([
      [{ it: 3 }],
      [{ it: by({ sqlite: 3, postgres: 3, mysql: 3.5 }) }],
    ]);
    expect(await values(() => sql`code like 'a%'`)).toEqual([
      by({ sqlite: 1, postgres: false, mysql: 0 }),
    ]);
    expect(await values(() => sql`cast(cents * 0.1 as integer)`).catch(() => [1])).toEqual([
      by({ sqlite: 0, postgres: 1, mysql: 1 }),
    ]);
    const own = {
      sqlite: sql`data ->> 'on'`,
      postgres: sql`position('b' in code) = 2 * 1e0`,
      mysql: sql`code like 'x%' || json_unquote(json_extract(data, '$.on')) = 'true'`,
    };
    expect(await codes(by(own))).toEqual(['Ab']);
    await sql`update ${sql.table('items')} set stock = stock + 1, cents = stock`.execute(db);
    expect(await values((eb) => eb.ref('cents'))).toEqual([
      by({ sqlite: 1, postgres: 1, mysql: 2 }),
    ]);
  });

  test('an upsert may use a proposed text after its column has been set', async () => {
    await insert({ code: 'a', token: 'stored' });
    await db
      .insertInto('items')
      .values({ code: 'a', token: '"proposed"' })
      .onConflict((it) =>
        it
          .column('code')
          .doUpdateSet((eb) => ({ token: eb.ref('items.code'), data: eb.ref('excluded.token') })),
      )
      .execute();
    expect(await items.findBy({ code: 'a' })).toMatchObject({ token: 'a', data: 'proposed' });
  });

  test('an upsert meets only the index that it names', async () => {
    await insert({ id: 1, code: 'a', cents: 1 });
    const upsert = (on) =>
      db
        .insertInto('items')
        .values({ id: 1, code: 'b', cents: 2 })
        .onConflict((it) => it.column(on).doUpdateSet({ cents: 2 }))
        .execute();
    await expect(upsert('code')).rejects.toMatchObject({ code: 'MX_VALUE_TAKEN', columns: ['id'] });
    expect(await codeOf(upsert('cents'))).toBe('MX_DATABASE_UNSUPPORTED');
    expect(await values((eb) => eb.ref('cents'))).toEqual([1]);
    await upsert('id');
    expect(await values((eb) => eb.ref('cents'))).toEqual([2]);
  });

  test('a write that reads its own table sees it as it was', async () => {
    await insert({ cents: 1 }, { cents: 2 }, { cents: 3 });
    const others = db.selectFrom('items as other');
    const rank = others
      .select((eb) => eb.fn.countAll().as('n'))
      .whereRef('other.cents', '>=', 'items.cents');
    await db.updateTable('items').set({ cents: rank }).execute();
    expect(await values((eb) => eb.ref('cents'))).toEqual([3, 2, 1]);
    expect(
      await items.deleteWhere((eb) =>
        eb('id', 'not in', others.select(eb.fn.min('other.id').as('id'))),
      ),
    ).toBe(2);
  });

  test('an upsert neither fills a required column nor returns what it skipped', async () => {
    await db.schema
      .createTable('lamps')
      .$call(columns.id)
      .addColumn('watts', 'integer', (it) => it.notNull())
      .execute();
    const unnamed = db
      .insertInto('lamps')
      .values({ id: 1 })
      .onConflict((it) => it.column('id').doUpdateSet({ watts: 60 }));
    expect(await codeOf(unnamed.execute())).toBe('MX_VALUE_REQUIRED');
    await insert({ code: 'a' });
    const skipping = db
      .insertInto('items')
      .values([{ code: 'a' }, { code: 'b' }])
      .onConflict((it) => it.column('code').doNothing());
    expect(
      await skipping
        .returning('code')
        .execute()
        .catch((error) => error.code),
    ).toEqual(kind.name === 'mysql' ? 'MX_DATABASE_UNSUPPORTED' : [{ code: 'b' }]);
  });

  test("a union's member keeps its own limit", async () => {
    await insert({ cents: 1 }, { cents: 2 });
    const all = db.selectFrom('items').select('cents');
    const rows = await all
      .unionAll(all.orderBy('cents', 'desc').limit(1))
      .orderBy('cents')
      .execute();
    expect(rows).toEqual([{ cents: 1 }, { cents: 2 }, { cents: 2 }]);
  });

  test('rows are counted by day', async () => {
    await insert({ expires_at: new Date(5) }, { expires_at: new Date(6) }, { expires_at: null });
    const days = db
      .selectFrom('items')
      .select((eb) => [eb.cast('expires_at', 'date').as('day'), eb.fn.countAll().as('n')]);
    expect(await days.groupBy('day').orderBy('day').execute()).toEqual([
      { day: '1970-01-01', n: 2 },
      { day: null, n: 1 },
    ]);
  });

  test('a cursor follows texts with a long common start, or says that it cannot', async () => {
    const walk = async (length) => {
      await db.deleteFrom('items').execute();
      await insert(...['c', 'b', 'a'].map((code) => ({ code, token: 'x'.repeat(length) + code })));
      const first = await items.cursorPaginate({ orderBy: { token: 'asc' }, size: 1 });
      const rest = await items.cursorPaginate({ orderBy: { token: 'asc' }, after: first.next });
      return [...first.items, ...rest.items].map(({ code }) => code).join('');
    };
    expect(await walk(2000)).toBe('abc');
    expect(await walk(3000).catch((error) => error.code)).toBe(
      kind.name === 'mysql' ? 'MX_MODEL' : 'abc',
    );
  });

  test('two values compare as exactly as columns do', async () => {
    await insert({});
    expect(await values((eb) => eb(eb.val('a'), '=', 'A'))).toEqual([false]);
  });

  test('a text column meets a number column by the number that it spells', async () => {
    await insert(
      { code: '003', cents: 3 },
      { code: '1.50', cents: 2 },
      { code: '1-lamp', cents: 1 },
    );
    expect(await codes((eb) => eb('cents', '=', eb.ref('code')))).toEqual(['003']);
    expect(await codes('cents', 'in', db.selectFrom('items').select('code'))).toEqual(['003']);
  });

  test('a remainder of zero is zero, and a null in a list stays unknown to any number', async () => {
    await insert({ cents: 2 ** 31, price: '-80.00' }, { price: null });
    expect(await values((eb) => eb(eb.parens(eb('price', '%', '0.20')), '=', 0))).toEqual([
      true,
      null,
    ]);
    const floors = db.selectFrom('items').select((eb) => eb.fn('floor', ['price']).as('whole'));
    expect(await values((eb) => eb(eb.fn('abs', ['cents']), 'not in', floors))).toEqual([
      null,
      null,
    ]);
  });

  test('the least of two texts is chosen as text, also inside a cast', async () => {
    await insert({ code: 'abc' });
    expect(await values((eb) => eb.cast(eb.fn('least', ['code', eb.val('1')]), 'real'))).toEqual([
      1,
    ]);
  });

  test('patterns have one escape, and only ilike ignores the case', async () => {
    await insert({ code: '20% off' }, { code: '20 off' }, { code: 'Ärger' });
    expect(await codes('code', 'ilike', '%20\\%%')).toEqual(['20% off']);
    expect([await codes('code', 'ilike', 'ä%'), await codes('code', 'like', '%OFF')]).toEqual([
      ['Ärger'],
      [],
    ]);
  });

  test('the clock compares with stored times, to the second', async () => {
    await insert(
      { code: 'past', expires_at: new Date(Date.now() - 5000) },
      { code: 'future', expires_at: new Date(Date.now() + 60_000) },
    );
    expect(await codes('expires_at', '<', sql`current_timestamp`)).toEqual(['past']);
    expect(await codes(sql`expires_at > now()`)).toEqual(['future']);
    await db
      .updateTable('items')
      .set({ expires_at: sql`current_timestamp` })
      .execute();
    expect(await codes('expires_at', '>', new Date(Date.now() - 4000))).toEqual(['past', 'future']);
  });

  test('operators and casts', async () => {
    await insert(
      {
        code: 'a',
        cents: 7,
        expires_at: new Date('2026-03-08T10:00:00Z'),
        data: { n: 12, on: true },
      },
      { code: 'b', cents: 100 },
    );
    expect(await codes('cents', '>', 99.5)).toEqual(['b']);
    expect(await values((eb) => eb('cents', '*', 1.5))).toEqual([10.5, 150]);
    expect(await values((eb) => eb('cents', '/', 2))).toEqual([3, 50]);
    expect(await values((eb) => eb('code', '||', '!'))).toEqual(['a!', 'b!']);
    expect(await values((eb) => eb.cast('cents', 'text'))).toEqual(['7', '100']);
    expect(await values((eb) => eb.cast('expires_at', 'date'))).toEqual(['2026-03-08', null]);
    expect(await values((eb) => eb.ref('data', '->>').key('on'))).toEqual(['true', null]);
    expect(await codes((eb) => eb(eb.ref('data', '->>$').key('n'), '>', 5))).toEqual(['a']);
    expect(await values((eb) => eb.neg(eb.neg('cents')))).toEqual([7, 100]);
    expect(await codeOf(values((eb) => eb('cents', '/', 0)))).toBe('MX_DATABASE_VALUE');
    expect(await codeOf(values((eb) => eb.cast('code', 'integer')))).toBe('MX_DATABASE_VALUE');
  });

  test('nulls sort as the largest value unless told otherwise', async () => {
    await insert({ cents: 2 }, { cents: null }, { cents: 1 });
    const sorted = async (how) =>
      (await db.selectFrom('items').select('cents').orderBy('cents', how).execute()).map(
        ({ cents }) => cents,
      );
    expect([
      await sorted('asc'),
      await sorted('desc'),
      await sorted((it) => it.desc().nullsLast()),
    ]).toEqual([
      [1, 2, null],
      [null, 2, 1],
      [2, 1, null],
    ]);
  });

  test('related rows come as JSON, in their order', async () => {
    await insert({ id: 1 }, { id: 2 });
    await db
      .insertInto('parts')
      .values([
        { item_id: 1, spare: false },
        { item_id: 1, spare: true },
      ])
      .execute();
    const parts = (eb) =>
      eb
        .selectFrom('parts')
        .select('spare')
        .whereRef('item_id', '=', 'items.id')
        .orderBy('parts.id', 'desc');
    expect(await values((eb) => jsonArrayFrom(parts(eb)))).toEqual([
      [{ spare: true }, { spare: false }],
      [],
    ]);
    expect(await values((eb) => jsonObjectFrom(parts(eb).limit(1)))).toEqual([
      { spare: true },
      null,
    ]);
  });

  test('a large integer stays exact inside JSON', async () => {
    const cents = 2n ** 53n + 1n;
    await insert({ cents });
    const rows = db.selectFrom('items as other').select('other.cents');
    expect([
      await values(() => jsonArrayFrom(rows)),
      await values(() => jsonObjectFrom(rows)),
    ]).toEqual([[[{ cents }]], [{ cents }]]);
  });

  test('lists and inserts of any length work, and their text stays text', async () => {
    const odd = (n) => `${n}'); -- \\' ? $1 ä🎉`;
    const rows = Array.from({ length: 17_000 }, (_, n) => ({
      id: n + 1,
      token: odd(n),
      price: '1.50',
      expires_at: new Date(n),
    }));
    await db.insertInto('items').values(rows).execute();
    expect(await items.find(9000)).toMatchObject(rows[8999]);
    const many = Array.from({ length: 66_000 }, (_, n) => n + 1001);
    expect(await items.count({ id: many })).toBe(16_000);
    expect(await items.count({ token: many.map(odd) })).toBe(15_999);
    expect(await insert()).toMatchObject([{ numInsertedOrUpdatedRows: 0n }]);
  });

  test('rows of one insert may name different columns', async () => {
    await insert({ code: 'a' }, { stock: 9 });
    await insert({}, {});
    expect(await values((eb) => eb.ref('stock'))).toEqual([3, 9, 3, 3]);
  });

  test('a computed column keeps the name that the database gives it', async () => {
    await insert({ cents: 7 });
    const { rows } =
      await sql`select avg(cents), count(*) total from ${sql.table('items')}`.execute(db);
    expect(rows).toEqual([{ [kind.name === 'postgres' ? 'avg' : 'avg(cents)']: 7, total: 1 }]);
  });

  test('a compiled query takes other values', async () => {
    await insert({ id: 1, code: 'a' });
    const compiled = db.selectFrom('items').select('code').where('id', '=', 'a stand-in').compile();
    const run = async (id) => (await db.executeQuery({ ...compiled, parameters: [id] })).rows;
    expect([await run(1), await run('1-lamp'), await run(1.5), await run('1')]).toEqual([
      [{ code: 'a' }],
      [],
      [],
      [{ code: 'a' }],
    ]);
  });

  test('failures have the same codes', async () => {
    await expect(insert({ code: '🎉'.repeat(21) })).rejects.toMatchObject({
      code: 'MX_VALUE_TOO_LONG',
      status: 422,
      errors: { code: ['Use at most 20 characters.'] },
    });
    await insert({ code: '🎉'.repeat(20) });
    expect(
      await codeOf(
        db
          .updateTable('items')
          .set((eb) => ({ code: eb('code', '||', 'x') }))
          .execute(),
      ),
    ).toBe('MX_VALUE_TOO_LONG');
    await expect(insert({ stock: null })).rejects.toMatchObject({
      code: 'MX_VALUE_REQUIRED',
      message: expect.stringContaining('"stock"'),
    });
    await expect(insert({ stock: -1 })).rejects.toMatchObject({
      code: 'MX_VALUE_CHECK',
      message: expect.stringContaining('in_stock'),
    });
    await expect(db.insertInto('parts').values({ item_id: -1 }).execute()).rejects.toMatchObject({
      code: 'MX_FOREIGN_KEY',
      status: 409,
    });
    for (const attempt of [
      () => insert({ colour: 1 }),
      () => codes('colour', '=', 1),
      () => codes('items.colour', '=', 1),
      () => items.updateWhere({ id: 1 }, { colour: 1 }),
    ]) {
      await expect(attempt()).rejects.toMatchObject({
        code: 'MX_COLUMN_MISSING',
        message: expect.stringMatching(/"colour".*"migrate"/),
      });
    }
    await expect(db.selectFrom('chairs').selectAll().execute()).rejects.toMatchObject({
      code: 'MX_TABLE_MISSING',
      message: expect.stringContaining('"migrate"'),
    });
    expect(await codeOf(db.selectFrom('items').selectAll().limit(-1).execute())).toBe(
      'MX_DATABASE_VALUE',
    );
  });

  test('a table that another process has just made or changed is known at once', async () => {
    const url = await freshDatabase(kind);
    const [own, other] = [(await start(url, [])).db('app'), (await start(url, [])).db('app')];
    const remove = () => own.deleteFrom('lamps').where('watts', '=', '60 W').executeTakeFirst();
    expect(await codeOf(remove())).toBe('MX_TABLE_MISSING');
    await other.schema.createTable('lamps').addColumn('name', 'varchar(2)').execute();
    expect(await codeOf(remove())).toBe('MX_COLUMN_MISSING');
    await other.schema.alterTable('lamps').addColumn('watts', 'integer').execute();
    await other.insertInto('lamps').values({ watts: 60 }).execute();
    expect(await remove()).toMatchObject({ numDeletedRows: 0n });

    const name = () => own.insertInto('lamps').values({ name: 'long' }).execute();
    expect(await codeOf(name())).toBe('MX_VALUE_TOO_LONG');
    await other.schema.dropTable('lamps').execute();
    await other.schema.createTable('lamps').addColumn('name', 'varchar(9)').execute();
    expect(await codeOf(name())).toBe('no error');
  });

  test.runIf(kind.name === 'mysql')(
    "a statement beyond MySQL's packet names that limit, and the connection lives",
    async () => {
      const { rows } = await sql`select @@max_allowed_packet as bytes`.execute(db);
      await db.atomic(async () => {
        await expect(insert({ token: 'x'.repeat(rows[0].bytes) })).rejects.toMatchObject({
          code: 'MX_DATABASE_LIMIT',
          message: expect.stringContaining('max_allowed_packet'),
        });
        await insert({ code: 'kept' });
      });
      expect(await items.count()).toBe(1);
    },
  );
});
