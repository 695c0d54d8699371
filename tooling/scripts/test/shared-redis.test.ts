import { describe, expect, test } from 'vitest';
import { jobOf, setups, stage } from '../../../packages/queue/test/harness.ts';
import { clientOf, ownRedis } from '../../../packages/queue/test/processes.ts';
import { keyOf, redisSite } from './redis-site.ts';

const hasRedis = setups.some(({ driver }) => driver === 'redis');

async function server() {
  const redis = await ownRedis();
  await redis.start();
  const open = (key, previous, config) =>
    redisSite(
      { REDIS_URL: redis.url, APP_KEY: keyOf(key), APP_PREVIOUS_KEYS: previous && keyOf(previous) },
      config,
    );
  return { open };
}

describe.runIf(hasRedis)('two apps on one Redis, with the default prefixes', () => {
  test('take no cookie, count or cached value of the other, and the later one says so', async () => {
    const { open } = await server();
    const [a, b] = [await open('a'), await open('b')];
    const [ofA, ofB] = [await a.signIn(), await b.signIn()];
    const statuses = [a.status(ofA), a.status(ofB), b.status(ofA), b.status(ofB)];
    expect(await Promise.all(statuses)).toEqual([200, 401, 401, 200]);

    for (const [site, name] of [
      [a, 'a'],
      [b, 'b'],
      [a, 'a'],
    ])
      expect(await site.cache.getOrSet('name', 60_000, () => name)).toBe(name);
    for (const { limiter } of [a, b])
      expect(await limiter.consume('ada', { limit: 5, windowMs: 60_000 })).toEqual({
        remaining: 4,
      });
    expect(b.codes().toSorted()).toEqual(['MX_AUTH_SHARED', 'MX_QUEUE_SHARED']);
  });

  test('run only their own jobs, also with one uniqueKey', async () => {
    const { open } = await server();
    const [a, b] = [await open('a'), await open('b')];
    const once = { uniqueKey: 'same' };
    await a.note('of a', once);
    const id = await b.note('of b', once);
    expect(await b.note('twin', once)).toBe(id);
    expect(await b.db.atomic(() => b.note('twin', once))).toBe(id);
    await a.drain();
    expect(await b.admin.get(id)).toMatchObject({
      state: 'delayed',
      attempts: 0,
      error: expect.stringContaining('another APP_KEY'),
    });
    await b.drain();
    expect([a.ran, b.ran]).toEqual([['of a'], ['of b']]);
    expect(a.codes()).toContain('MX_QUEUE_SHARED');
  });

  test('share their jobs if both are given one prefix', async () => {
    const { open } = await server();
    const config = { prefix: 'both' };
    const [a, b] = [await open('a', undefined, config), await open('b', undefined, config)];
    await a.note('of a');
    await b.drain();
    expect(b.ran).toEqual(['of a']);
  });
});

describe.runIf(hasRedis)('one app on Redis', () => {
  const { start, settings } = stage({ ...setups[0], driver: 'redis' });

  test('stays one through a rotation of its key, and after the old key is dropped', async () => {
    const { open } = await server();
    const old = await open('a');
    const cookie = await old.signIn();
    await old.note('early');
    const rotated = await open('b', 'a');
    expect(await old.status(await rotated.signIn())).toBe(200);
    await old.cache.set('price', 1, 60_000);
    await rotated.cache.delete('price');
    expect(await old.cache.get('price')).toBeUndefined();

    const latest = await open('b');
    expect(await latest.status(cookie)).toBe(200);
    await latest.drain();
    await latest.note('late');
    await old.drain();
    expect([latest.ran, old.ran]).toEqual([['early'], ['late']]);
    expect([old, rotated, latest].flatMap((site) => site.codes())).toEqual([]);
  });

  test('gets the jobs of a replaced key after one start with it as a previous key', async () => {
    const { open } = await server();
    await (await open('a')).note('early');
    const replaced = await open('b');
    await replaced.drain();
    expect(replaced.ran).toEqual([]);
    await open('b', 'a');
    const restarted = await open('b');
    await restarted.drain();
    expect(restarted.ran).toEqual(['early']);
  });

  test.each(['purge', 'remove'])('keeps nothing of a result after a %s', async (how) => {
    const redis = await ownRedis();
    await redis.start();
    const Task = jobOf(() => 'the diagnosis');
    const { jobs, admin, drain } = await start({ jobs: { task: Task } }, { url: redis.url });
    const id = await jobs.add(Task);
    await drain();
    const client = clientOf(redis);
    const events = async () =>
      `${await client.xrange(`${settings().prefix}:default:events`, '-', '+')}`;
    expect(await events()).toContain('the diagnosis');
    await (how === 'purge' ? admin.purge({ state: 'completed' }) : admin.remove(id));
    expect([await events(), await client.keys(`*${id}*`)]).toEqual(['', []]);
  });
});
