import { copyFileSync } from 'node:fs';
import { databases } from '@maxiter/presets/databases';
import { describe, expect, test } from 'vitest';
import { Model, sql } from '../src/index.ts';
import { freshDatabase, start } from './harness.ts';

// It holds values in every form that 0.1.0 let SQLite keep; see stored/make.js. Never change it.
const STORED = new URL('stored/0.1.0.sqlite', import.meta.url);

class Items extends Model {}

async function open() {
  const url = await freshDatabase(databases[0]);
  copyFileSync(STORED, url.slice('sqlite:'.length));
  const db = (await start(url, [])).db('app');
  const items = new Items(db, { table: 'items' });
  const ids = async (criteria) => (await items.list(criteria)).map(({ id }) => id);
  return { db, items, ids };
}

const at = (hour) => new Date(Date.UTC(2026, 2, 8, hour));

describe('a SQLite file of 0.1.0', () => {
  test('reads as it did then', async () => {
    const { items } = await open();
    const none = { code: null, at: null, day: null, token: null, data: null };
    expect(await items.list()).toEqual([
      {
        id: 1,
        code: 'a',
        price: '0.20',
        at: at(12),
        day: '2026-03-08',
        token: 'abcdef01-abcd-4bcd-abcd-abcdef012345',
        data: { a: [1] },
      },
      { ...none, id: 2, code: 'longer than four', price: '0.20', at: at(13), day: '2026-03-08' },
      { ...none, id: 3, code: 'a\0', price: '0.20', at: at(14) },
      { ...none, id: 4, price: '5.00', at: at(11) },
      { ...none, id: 5, price: '99999999.99' },
    ]);
  });

  test('compares, sorts and sums the values that it shows', async () => {
    const { db, items, ids } = await open();
    expect(await ids({ where: { price: '0.20' } })).toEqual([1, 2, 3]);
    expect(await ids({ where: { day: '2026-03-08' } })).toEqual([1, 2]);
    expect(await ids({ where: { code: ['longer than four', 'a\0'] } })).toEqual([2, 3]);
    expect(await ids({ orderBy: { at: 'asc' } })).toEqual([4, 1, 2, 3, 5]);
    const { next } = await items.cursorPaginate({ orderBy: { price: 'asc' }, size: 1 });
    expect(
      (await items.cursorPaginate({ orderBy: { price: 'asc' }, after: next })).items,
    ).toHaveLength(4);
    const total = db.selectFrom('items').select((eb) => eb.fn.sum('price').as('sum'));
    expect(await total.execute()).toEqual([{ sum: 100000005.59 }]);
  });

  test('takes changes to rows that it would not take now', async () => {
    const { items } = await open();
    expect(await items.update(2, { price: sql`price - 0.1` })).toMatchObject({
      code: 'longer than four',
      price: '0.10',
    });
    expect(await items.update(4, { price: sql`price / 2` })).toMatchObject({ price: '2.50' });
  });
});
