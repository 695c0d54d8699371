import { databases } from '@maxiter/presets/databases';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Model, columns } from '../src/index.ts';
import { freshDatabase, start } from './harness.ts';

class Posts extends Model {}

test('translated queries still use their indexes', async () => {
  const db = (await start(await freshDatabase(databases[0]), [])).db('app');
  const table = db.schema.createTable('posts').$call(columns.id);
  await table
    .addColumn('price', 'decimal(10, 2)')
    .addColumn('at', 'timestamp')
    .addColumn('slug', 'text')
    .execute();
  for (const column of ['price', 'at', 'slug'])
    await db.schema.createIndex(`by_${column}`).on('posts').column(column).execute();
  const posts = new Posts(db, { table: 'posts' });
  await posts.createMany([1, 2, 3].map((n) => ({ price: n, at: new Date(n), slug: `s${n}` })));
  const { next } = await posts.cursorPaginate({ orderBy: { at: 'desc' }, size: 1 });

  const prepare = vi.spyOn(Sqlite.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  async function planOf(work) {
    await work;
    const [text] = prepare.mock.lastCall;
    const explain = prepare.mock.contexts.at(-1).prepare(`explain query plan ${text}`);
    return explain
      .all(text.match(/\?/g).map(() => 1))
      .map(({ detail }) => detail)
      .join('; ');
  }
  expect(await planOf(posts.find('2'))).toMatch(/^SEARCH posts USING INTEGER PRIMARY KEY/);
  expect(await planOf(posts.count({ price: ['1.00', 2] }))).toMatch(
    /^SEARCH posts USING COVERING INDEX by_price/,
  );
  expect(await planOf(posts.count({ slug: 7 }))).toMatch(
    /^SEARCH posts USING COVERING INDEX by_slug/,
  );
  expect(await planOf(posts.cursorPaginate({ orderBy: { at: 'desc' }, after: next }))).toBe(
    'SEARCH posts USING INDEX by_at (at<?)',
  );
});
