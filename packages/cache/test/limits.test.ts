import { defineModule } from '@maxiter/core';
import { Database, database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import { Cache, cache, cachePage, cacheTable } from '../src/index.ts';
import { held } from './harness.ts';

const MINUTE = 60_000;

async function start(config = {}, modules = []) {
  const t = await testApp(
    { modules: [...modules, cache()] },
    { env: { REDIS_URL: '' }, config: { cache: config } },
  );
  return { t, values: t.resolve(Cache) };
}

it('bounds its memory, dropping what was used longest ago, and needs no database', async () => {
  const { values } = await start({ maxBytes: 50_000 });
  for (let at = 0; at < 100; at++) {
    await values.set(`key ${at}`, 'x'.repeat(1000), MINUTE);
    await values.get('key 0');
  }
  const kept = await Promise.all([0, 1, 50, 99].map((at) => values.get(`key ${at}`)));
  expect(kept.map(Boolean)).toEqual([true, false, false, true]);
});

it('passes on a value that is too large, and drops the one before it', async () => {
  const { t, values } = await start({ maxValueBytes: 100 });
  const large = 'é'.repeat(60);
  await values.set('key', 'small', MINUTE);
  await values.set('key', large, MINUTE);
  expect(await values.getOrSet('key', MINUTE, () => large)).toBe(large);
  expect(await values.get('key')).toBeUndefined();
  expect(t.logs[0]).toMatchObject({ level: 'warn', maxValueBytes: 100 });
});

it('stops waiting for a computation that hangs', async () => {
  const { values } = await start({ waitMs: 20 });
  const hanging = held();
  void values.getOrSet('key', MINUTE, hanging.compute);
  await hanging.started;
  expect(await values.getOrSet('key', MINUTE, () => 'own')).toBe('own');
});

it('refuses what it cannot keep, and says where it is', async () => {
  const { values } = await start();
  class Money {}
  await expect(
    values.getOrSet('key', MINUTE, () => ({ price: new Money() })),
  ).rejects.toMatchObject({
    code: 'MX_CACHE_VALUE',
    message: expect.stringContaining('value.price'),
  });
  const tags = Array.from({ length: 33 }, (_, at) => `tag ${at}`);
  const wrong = [
    0,
    -1,
    Infinity,
    '60000',
    true,
    undefined,
    { ttlMs: 1, tag: 'a' },
    { ttlMs: 1, tags },
    { ttlMs: 1, tags: [1] },
  ];
  for (const options of wrong) {
    await expect(values.set('key', 1, options)).rejects.toMatchObject({ code: 'MX_CACHE_OPTIONS' });
  }
  await expect(values.get(undefined)).rejects.toMatchObject({ code: 'MX_CACHE_OPTIONS' });
  expect(() => cachePage('1m')).toThrow(/Give milliseconds/);
});

it('lets a module clear only what it can reach, by the name that it knows', async () => {
  const comments = defineModule({ name: 'comments', imports: [cache] });
  const blog = defineModule({ name: 'blog', imports: [cache], modules: [comments()] });
  const { t } = await start({}, [blog(), blog({ as: 'news' })]);
  const [news, child] = [t.resolve(Cache, 'news'), t.resolve(Cache, 'news/comments')];
  await child.set('key', 1, MINUTE);
  await news.clear({ instance: 'comments' });
  expect(await child.get('key')).toBeUndefined();
  await expect(news.invalidate('a', { instance: 'blog' })).rejects.toMatchObject({
    code: 'MX_OUT_OF_REACH',
  });
});

it('waits for a transaction on another database that an importer is bound to', async () => {
  const shop = defineModule({ name: 'shop', imports: [database, cache] });
  const { t } = await start({}, [
    database(),
    database({ as: 'archive' }),
    shop({ bind: { database: 'archive' } }),
  ]);
  const [db, values] = [t.resolve(Database, 'shop'), t.resolve(Cache, 'shop')];
  await db.atomic(async () => {
    await values.set('key', 1, MINUTE);
    expect(await db.outsideAtomic(() => values.get('key'))).toBeUndefined();
  });
  expect(await values.get('key')).toBe(1);
});

it.each([
  ['app', 'shop', 'inner'],
  ['app', 'shop', 'outer'],
  ['shop', 'app', 'inner'],
  ['shop', 'app', 'outer'],
  ['shop', 'app', 'neither'],
])('in a transaction of %s around one of %s, minds that %s rolls back', async (a, b, failing) => {
  const shop = defineModule({ name: 'shop', imports: [database, cache] });
  const { t, values } = await start({}, [
    database(),
    database({ as: 'archive' }),
    shop({ bind: { database: 'archive' } }),
  ]);
  const within = (name, which, work) =>
    t
      .resolve(Database, name)
      .atomic(async () => {
        await work();
        if (which === failing) throw new Error('undone');
      })
      .catch((error) => error.message === 'undone' || Promise.reject(error));
  await values.set('list', 'old', { ttlMs: MINUTE, tags: ['posts'] });
  await values.set('price', 'old', MINUTE);
  await within(a, 'outer', () =>
    within(b, 'inner', async () => {
      await values.invalidate('posts');
      await values.set('price', 'new', MINUTE);
    }),
  );
  expect([await values.get('list'), await values.get('price')]).toEqual([
    undefined,
    failing === 'neither' ? 'new' : undefined,
  ]);
});

it('waits for a transaction of a module that knows nothing of the cache', async () => {
  const shop = defineModule({ name: 'shop', imports: [database] });
  const { t, values } = await start({}, [
    database(),
    database({ as: 'archive' }),
    shop({ bind: { database: 'archive' } }),
  ]);
  const db = t.resolve(Database, 'shop');
  const list = (now) => values.getOrSet('list', { ttlMs: MINUTE, tags: ['posts'] }, () => now);
  await db.atomic(async () => {
    await values.invalidate('posts');
    await db.outsideAtomic(() => list('old'));
  });
  expect(await list('new')).toBe('new');
});

it('has a table only if that is mounted, and sweeps it', async () => {
  const tablesOf = async ({ t }) => (await t.run('migrate', 'status')).out;
  expect(await tablesOf(await start({}, [database()]))).not.toContain('cache');

  const { t, values } = await start({ driver: 'database', timeoutMs: 20_000 }, [
    database(),
    cacheTable(),
  ]);
  const rows = async () =>
    (await t.resolve(Database, 'cache-table').selectFrom('entries').select('id').execute()).length;
  await values.set('first', 1, MINUTE);
  const forOne = await rows();
  await values.set('second', 1, MINUTE);
  expect(await rows()).toBeGreaterThan(forOne);
  t.travel(60 * MINUTE);
  await values.set('third', 1, MINUTE);
  expect(await rows()).toBe(forOne);
});

it.each([
  [{ driver: 'database' }, /Add cacheTable\(\)/],
  [{ driver: 'redis' }, /has no address/],
  [{ driver: 'redis', url: 'user:secret@host' }, /^(?!.*secret).*a malformed address/],
])('does not boot with %o', async (config, message) => {
  await expect(start(config)).rejects.toMatchObject({
    code: 'MX_CACHE_DRIVER',
    message: expect.stringMatching(message),
  });
});
