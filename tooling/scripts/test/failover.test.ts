import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { auth } from '@maxiter/auth';
import { cache } from '@maxiter/cache';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { boot, jobOf, setups, stage, until } from '../../../packages/queue/test/harness.ts';
import { clientOf, ownRedis, ownSentinels } from '../../../packages/queue/test/processes.ts';
import { redisSite } from './redis-site.ts';

const withRedis = setups.filter(({ driver }) => driver === 'redis');
// A sentinel that was kept waiting for the CPU does nothing for 30 seconds.
const PATIENCE_MS = 90_000;

const servesAgain = (site) =>
  until(async () => {
    expect(await site.status(await site.signIn())).toBe(200);
    await site.cache.set('new', 1, 60_000);
    expect(await site.cache.get('new')).toBe(1);
  }, PATIENCE_MS);

describe.runIf(withRedis.length > 0)('a failover', { timeout: 2 * PATIENCE_MS }, () => {
  test('of a master that dies ahead of its replica loses no job and no clearing', async () => {
    const { url, master, sentinels, onMaster, onReplica } = await ownSentinels();
    const site = await redisSite({ REDIS_URL: url });
    const cookie = await site.signIn();
    await site.cache.set('price', 'old', 600_000);
    await site.note('done');
    await site.drain();
    await site.note('replicated');
    await onMaster.set('last', 1);
    await until(async () => expect(await onReplica.get('last')).toBe('1'));

    await onReplica.config('SET', 'masterauth', 'wrong');
    await onMaster.client('KILL', 'TYPE', 'replica');
    await site.note('ahead');
    await site.db.atomic(() => site.note('ahead, in a transaction'));
    await site.cache.delete('price');
    expect(await site.admin.stats()).toMatchObject([{ waiting: 3, outbox: 0 }]);
    await Promise.all([master.kill(), sentinels[0].kill()]);
    await site.note('meanwhile');

    await servesAgain(site);
    await site.drain();
    expect(site.ran.toSorted()).toEqual([
      'ahead',
      'ahead, in a transaction',
      'done',
      'meanwhile',
      'replicated',
    ]);
    expect(site.logs).toContainEqual(expect.objectContaining({ lost: 2 }));
    expect(await site.status(cookie)).toBe(200);
    expect(await site.cache.get('price')).toBeUndefined();
    expect(JSON.stringify(site.logs)).not.toMatch(/p(@|%40)ss|tch(&|%26)me/);
  });

  test('that is ordered while jobs come and run loses none, and the worker ends when all is gone', async () => {
    const { url, replica, sentinels, onSentinel, onReplica } = await ownSentinels();
    const site = await redisSite({ REDIS_URL: url });
    const worker = site.admin.work();
    const added = [];
    const addUntil = async (isOver) => {
      while (!(await isOver())) {
        await site.note(added.length);
        added.push(added.length);
        await sleep(5);
      }
    };
    await addUntil(() => site.ran.length > 10);
    await until(() => onSentinel.call('sentinel', 'failover', 'main'), PATIENCE_MS);
    await addUntil(async () => (await onReplica.info('commandstats')).includes('zmscore'));
    await servesAgain(site);
    await until(() => expect(new Set(site.ran)).toEqual(new Set(added)));

    await until(async () => expect(await onReplica.client('LIST')).toContain('bzpopmin'));
    await Promise.all([replica, ...sentinels].map((each) => each.kill()));
    // Past BullMQ's watchdog. ioredis prints the errors of a connection that outlives its worker.
    await sleep(2200);
    const printed = vi.spyOn(console, 'error');
    onTestFinished(() => printed.mockRestore());
    await site.app.close();
    await worker;
    await sleep(800);
    expect(printed).not.toHaveBeenCalled();
  });

  test('behind one address, which leaves connections on a replica, is followed', async () => {
    const [first, second] = [await ownRedis(), await ownRedis()];
    await Promise.all([first.start(), second.start()]);
    let target = first;
    const proxy = createServer((near) => {
      const far = connect(target.port, '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => (near.destroy(), far.destroy()));
      near.pipe(far).pipe(near);
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    onTestFinished(() => void proxy.close());
    const site = await redisSite({ REDIS_URL: `redis://127.0.0.1:${proxy.address().port}` });
    const worker = site.admin.work();
    await site.note('before');
    await until(() => expect(site.ran).toEqual(['before']));

    target = second;
    await clientOf(first).replicaof('127.0.0.1', second.port);
    await site.note('after');
    await servesAgain(site);
    await until(() => expect(site.ran).toEqual(['before', 'after']));
    await site.app.close();
    await worker;
  });

  test('sentinels that know no such master stop the boot of auth', async () => {
    const server = await ownRedis();
    await server.start();
    const REDIS_URL = `redis+sentinel://:hunter2@127.0.0.1:${server.port}/main`;
    await expect(redisSite({ REDIS_URL })).rejects.toMatchObject({
      code: 'MX_AUTH_REDIS',
      message: expect.stringContaining(`at 127.0.0.1:${server.port}/main: All sentinels`),
    });
  });
});

describe.each(withRedis)('$name, with copies', (setup) => {
  const { start, tables } = stage(setup);
  const copies = () => tables().selectFrom('copies').select('job_id').execute();

  test('two workers bring back once what Redis lost, and drop the copies in time', async () => {
    const seen = [];
    const Note = jobOf((text) => void seen.push(text));
    const redis = await ownRedis();
    await redis.start();
    const open = (keepCopiesMs) =>
      start({ jobs: { note: Note } }, { url: redis.url, keepCopiesMs });
    const [one, two] = [await open(600_000), await open(600_000)];
    const texts = Array.from({ length: 210 }, (_, n) => n);
    await one.jobs.addMany(
      Note,
      texts.map((payload) => ({ payload, uniqueKey: `key ${payload}` })),
    );
    await one.jobs.add(Note, 'twin', { uniqueKey: 'key 0' });
    await one.jobs.remove(await one.jobs.add(Note, 'removed'));
    const client = clientOf(redis);
    await client.flushall();

    await Promise.all([one.drain(), two.drain()]);
    expect(seen.toSorted((a, b) => a - b)).toEqual(texts);
    expect(await copies()).toHaveLength(210);
    await (await open(1)).drain();
    expect([await copies(), await client.keys('*receipts'), seen.length]).toEqual([[], [], 210]);
  });
});

test.each([
  'redis+sentinel://:hunter2@127.0.0.1:1',
  'redis+sentinel://:hunter2@127.0.0.1:1,/main',
  'redis+sentinel://:hunter2@127.0.0.1:port/main',
  'redis+sentinel://:hunter2%@127.0.0.1:1/main',
  'redis+sentinel://127.0.0.1:1/main/first',
  'redis+sentinel://127.0.0.1:1/main?sentinelPasword=hunter2',
])('all three refuse %s', async (REDIS_URL) => {
  const config = { driver: 'redis' };
  for (const [own, modules] of [
    [config, []],
    [{}, [auth({ config })]],
    [{}, [cache({ config })]],
  ]) {
    await expect(boot('sqlite::memory:', own, { modules }, { REDIS_URL })).rejects.toThrow(
      /^(?!.*hunter2).*redis\+sentinel:\/\/host1/,
    );
  }
});
