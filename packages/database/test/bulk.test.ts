import { databases } from '@maxiter/presets/databases';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Model, columns, contains, sql } from '../src/index.ts';
import { creates, feature, sharedApp } from './harness.ts';

const shop = feature('shop', {
  migrations: creates((db) =>
    db.schema
      .createTable('products')
      .$call(columns.id)
      .$call(columns.tenant)
      .addColumn('sku', 'varchar(20)', (column) => column.notNull())
      .addColumn('name', 'text')
      .addColumn('stock', 'integer', (column) => column.defaultTo(5))
      .$call(columns.version)
      .$call(columns.timestamps)
      .$call(columns.softDelete)
      .addUniqueConstraint('one_sku', ['tenant_id', 'sku']),
  ),
});

class Products extends Model {}

describe.each(databases)('bulk work on $title', (kind) => {
  const started = sharedApp(kind, [shop()]);
  let db;
  let products;
  beforeAll(() => {
    db = started().db('shop');
    products = new Products(db, {
      table: 'products',
      tenant: true,
      softDelete: true,
      timestamps: true,
      version: true,
    });
  });
  beforeEach(() => db.deleteFrom('products').execute());

  const as = (tenant, work) => started().instance('shop').run(work, { tenant });
  const acme = (work) => () => as('acme', work);
  const stored = (...fields) => db.selectFrom('products').select(fields).orderBy('id').execute();

  test(
    'createMany takes more rows than a statement can, and keeps all or none',
    acme(async () => {
      const rows = Array.from({ length: 15_000 }, (_, n) => ({
        sku: `s${n}`,
        tenant_id: 'other',
        ...(n % 2 ? { stock: n } : {}),
      }));
      await expect(products.createMany([...rows, { sku: 's1' }])).rejects.toMatchObject({
        errors: { sku: ['Already taken'] },
      });
      expect(await stored('id')).toEqual([]);
      expect([
        await products.createMany(rows),
        await products.createMany([]),
        await products.count(),
      ]).toEqual([15_000, 0, 15_000]);
      expect(await products.list({ limit: 2 })).toMatchObject([
        { stock: 5, version: 1, created_at: expect.any(Date) },
        { stock: 1 },
      ]);
    }),
  );

  test(
    "createMany takes a stream, and more text than MySQL's packet",
    acme(async () => {
      await products.createMany(
        Array.from({ length: 20 }, (_, n) => ({ sku: `s${n}`, name: 'x'.repeat(2 ** 20) })),
      );
      const source = db
        .selectFrom('products')
        .select((eb) => eb('sku', '||', '-copy').as('sku'))
        .stream();
      expect(await products.createMany(source)).toBe(20);
    }),
  );

  test(
    'upsert inserts, then changes only what it is given',
    acme(async () => {
      const old = new Date(0);
      const first = await products.upsert(
        { sku: 'a', name: 'Lamp', stock: 1, created_at: old },
        { on: 'sku' },
      );
      const second = await products.upsert({ sku: 'a', stock: 2 }, { on: 'sku' });
      expect(second).toMatchObject({
        id: first.id,
        name: 'Lamp',
        stock: 2,
        version: 2,
        created_at: old,
      });
      expect(second.updated_at > old).toBe(true);
      expect(
        await products.upsert(
          { sku: 'a', name: 'Bulb', stock: 9 },
          { on: ['sku'], update: ['name'] },
        ),
      ).toMatchObject({ name: 'Bulb', stock: 2 });
      expect(
        await products.upsert({ sku: 'a', name: 'No' }, { on: 'sku', update: [] }),
      ).toMatchObject({ name: 'Bulb', version: 3 });
      await expect(products.upsert({ name: 'x' }, { on: 'sku' })).rejects.toMatchObject({
        code: 'MX_MODEL',
      });
    }),
  );

  test(
    'upserts that come at once make one row',
    acme(async () => {
      const rows = await Promise.all(
        [1, 2, 3, 4, 5].map((stock) => products.upsert({ sku: 'a', stock }, { on: 'sku' })),
      );
      expect(rows.map(({ stock }) => stock)).toEqual([1, 2, 3, 4, 5]);
      expect(await stored('version')).toEqual([{ version: 5 }]);
    }),
  );

  test(
    'upsertMany writes its rows in turn',
    acme(async () => {
      const rows = [
        { sku: 'a', stock: 1 },
        { sku: 'b', stock: 1 },
        { sku: 'a', stock: 2 },
        { sku: 'b', name: 'B' },
      ];
      expect(await products.upsertMany(rows, { on: 'sku' })).toBe(4);
      expect(await stored('sku', 'name', 'stock')).toEqual([
        { sku: 'a', name: null, stock: 2 },
        { sku: 'b', name: 'B', stock: 1 },
      ]);
    }),
  );

  test("upsert brings back a soft-deleted row, and never changes another tenant's", async () => {
    const { id } = await as('acme', () => products.create({ sku: 'a', name: 'Ours' }));
    await as('other', async () => {
      expect((await products.upsert({ sku: 'a' }, { on: 'sku' })).id).not.toBe(id);
      for (const on of ['id', 'sku']) {
        await expect(
          products.upsert({ id, sku: 'z', name: 'Theirs' }, { on }),
        ).rejects.toMatchObject({ code: 'MX_VALUE_TAKEN' });
      }
    });
    await as('acme', async () => {
      await products.delete(id);
      expect(await products.upsert({ sku: 'a' }, { on: 'sku' })).toMatchObject({
        id,
        name: 'Ours',
        deleted_at: null,
      });
    });
  });

  test("updateWhere and deleteWhere reach only the tenant's live rows", async () => {
    await as('other', () => products.create({ sku: 'a' }));
    await as('acme', async () => {
      await products.createMany([{ sku: 'a' }, { sku: 'b' }, { sku: 'c' }]);
      expect(await products.deleteWhere({ sku: ['c', 'd'] })).toBe(1);
      expect(
        await products.updateWhere(() => sql`1 = 1 or 1 = 1`, {
          stock: sql`stock + 1`,
          tenant_id: 'other',
        }),
      ).toBe(2);
      expect(await products.updateWhere({ sku: 'a' }, { stock: undefined })).toBe(1);
      for (const where of [{}, undefined]) {
        await expect(products.deleteWhere(where)).rejects.toMatchObject({ code: 'MX_MODEL' });
        await expect(products.updateWhere(where, { stock: 0 })).rejects.toMatchObject({
          code: 'MX_MODEL',
        });
      }
    });
    expect(await stored('tenant_id', 'stock', 'version', 'deleted_at')).toEqual([
      { tenant_id: 'other', stock: 5, version: 1, deleted_at: null },
      { tenant_id: 'acme', stock: 6, version: 2, deleted_at: null },
      { tenant_id: 'acme', stock: 6, version: 2, deleted_at: null },
      { tenant_id: 'acme', stock: 5, version: 2, deleted_at: expect.any(Date) },
    ]);
    await expect(products.deleteWhere({ sku: 'a' })).rejects.toMatchObject({
      code: 'MX_TENANT_MISSING',
    });
  });

  test(
    'contains takes wildcards for letters',
    acme(async () => {
      await products.createMany(
        ['20% OFF', '20 off', 'a_b', 'axb', 'c:\\d'].map((name) => ({ sku: name, name })),
      );
      const names = async (words) =>
        (await products.list({ where: { name: contains(words) } })).map(({ name }) => name);
      expect([await names('% off'), await names('_'), await names(':\\')]).toEqual([
        ['20% OFF'],
        ['a_b'],
        ['c:\\d'],
      ]);
      expect(
        await db
          .selectFrom('products')
          .select('name')
          .where('name', 'like', contains('off'))
          .execute(),
      ).toEqual([{ name: '20 off' }]);
      expect(() => contains(undefined)).toThrow('takes a string');
    }),
  );

  test(
    'of several updates from one version, one wins and the others are 409',
    acme(async () => {
      const { id, version } = await products.create({ sku: 'a' });
      const outcomes = await Promise.allSettled(
        ['x', 'y', 'z'].map((name) => products.update(id, { name, version })),
      );
      const [won, ...more] = outcomes.filter(({ value }) => value);
      expect([won.value.version, more]).toEqual([2, []]);
      expect(outcomes.flatMap(({ reason }) => reason ?? [])).toMatchObject(
        Array(2).fill({ status: 409, code: 'MX_VERSION_STALE', showForm: true }),
      );
      expect(await stored('name')).toEqual([{ name: won.value.name }]);

      for (const stale of [1, null, 'two', [1, 2]]) {
        await expect(products.update(id, { name: 'late', version: stale })).rejects.toMatchObject({
          status: 409,
        });
      }
      await expect(products.update(id + 1, { name: 'x', version: 1 })).rejects.toMatchObject({
        status: 404,
      });
      expect(await products.update(id, { name: 'from a form', version: '2' })).toMatchObject({
        version: 3,
      });
      expect(await products.update(id, { name: 'unchecked' })).toMatchObject({ version: 4 });
      await expect(products.updateWhere({ id }, { version: 4 })).rejects.toMatchObject({
        code: 'MX_MODEL',
      });
    }),
  );
});
