import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Database, database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Cache, cache, cachePage, cacheTable } from '../src/index.ts';
import { drivers } from './harness.ts';

const TAGGED = { ttlMs: 60_000, tags: ['posts'] };

async function site(modules, config) {
  let runs = 0;
  const t = await testApp(
    {
      modules: [...modules, cache()],
      routes: (routes) =>
        routes.get('/', { middleware: [cachePage(TAGGED)] }, () => `run ${++runs}`),
    },
    { config },
  );
  const page = async () => (await t.get('/')).text;
  const logged = (text) => t.logs.filter(({ msg }) => msg.includes(text)).length;
  return { t, page, logged };
}

/** A server on loopback that does with each connection what `accept` says. */
async function server(accept) {
  const sockets = new Set();
  const listener = createServer((socket) => {
    sockets.add(socket.on('error', () => {}));
    accept(socket);
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => (cut(), void listener.close()));
  return { host: `127.0.0.1:${listener.address().port}`, cut };
}

/** What was cleared during the outage must not come back with the store. */
async function throughOutage({ t, page, logged }, stop, resume) {
  const before = [await page(), await page()];
  await stop();
  await t.resolve(Cache).invalidate('posts');
  const during = [await page(), await page()];
  await resume();
  await vi.waitFor(() => expect(logged('is back')).toBe(1), 20_000);
  return [...before, ...during, await page(), await page(), logged('is down')];
}
const SURVIVED = ['run 1', 'run 1', 'run 2', 'run 3', 'run 4', 'run 4', 1];

it('serves pages while the table is away', async () => {
  const app = await site([database(), cacheTable()], {
    cache: { driver: 'database', timeoutMs: 20_000 },
  });
  const rename = (from, to) => () =>
    app.t.resolve(Database, 'cache-table').schema.alterTable(from).renameTo(to).execute();
  expect(await throughOutage(app, rename('entries', 'away'), rename('away', 'entries'))).toEqual(
    SURVIVED,
  );
});

it('boots and serves with a Redis that never answers, and logs no password', async () => {
  const { host } = await server((socket) => socket.resume());
  const url = `redis://:hunter2@${host}`;
  const { t, page, logged } = await site([], { cache: { driver: 'redis', url, timeoutMs: 50 } });
  expect([await page(), await page(), logged('is down')]).toEqual(['run 1', 'run 2', 1]);
  expect((await t.run('cache', 'clear')).code).toBe(1);
  await t.close();
  expect(logged('may hold outdated')).toBe(1);
  expect(JSON.stringify(t.logs)).not.toContain('hunter2');
});

const redis = drivers.find(({ name }) => name === 'redis');

it.runIf(redis).each(['cut', 'silent'])(
  'serves pages while the line to Redis is %s',
  async (how) => {
    const { config, drop } = await redis.create();
    onTestFinished(drop);
    const url = new URL(config.cache.url);
    const [port, host] = [Number(url.port || 6379), url.hostname];
    let up = true;
    const line = await server((socket) => {
      if (!up) return void socket.destroy();
      const upstream = connect(port, host).on('error', () => {});
      upstream.pipe(socket);
      socket
        .on('data', (bytes) => up && upstream.write(bytes))
        .on('close', () => upstream.destroy());
    });
    url.host = line.host;
    const app = await site([], { cache: { ...config.cache, url: url.href, timeoutMs: 2000 } });
    const stop = () => {
      up = false;
      if (how === 'cut') line.cut();
    };
    const resume = () => {
      up = true;
      line.cut();
    };
    expect(await throughOutage(app, stop, resume)).toEqual(SURVIVED);
  },
);
