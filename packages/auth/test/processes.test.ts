import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Jwts, rateLimit } from '../src/index.ts';
import { APP_KEY, Client, redisUrls, sharedStores, start } from './harness.ts';

const routes = (table) =>
  table.get(
    '/limited',
    { name: 'limited', middleware: [rateLimit({ limit: 5, windowMs: 3_600_000 })] },
    () => 'ok',
  );

it.each(sharedStores)(
  'two processes share sign-ins, sign-outs and limits through $name',
  async (options) => {
    const site = await start({ ...options, app: { routes } });
    const { url, config } = site.storage;
    const child = fork(
      new URL('./site/second-process.js', import.meta.url),
      [JSON.stringify({ url, config })],
      {
        env: { ...process.env, APP_KEY },
        execArgv: [],
      },
    );
    const exited = once(child, 'exit');
    onTestFinished(async () => void (child.kill(), await exited));
    const [origin] = await once(child, 'message');

    const here = await site.signIn('ada');
    const there = new Client(origin, { cookie: here.cookie });
    expect((await there.get('/me')).data).toEqual({ id: 'ada' });
    await here.send('POST', '/sign-out');
    expect(await there.status()).toBe(401);
    const authorization = `Bearer ${await site.app.resolve(Jwts).sign(site.known.ada)}`;
    expect(await new Client(origin, { authorization }).status()).toBe(200);

    const statuses = await Promise.all(
      Array.from({ length: 20 }, (_, at) => (at % 2 ? here : there).status('/limited')),
    );
    expect(statuses.toSorted()).toEqual([...Array(5).fill(200), ...Array(15).fill(429)]);
  },
);

describe.each(redisUrls)('while Redis is away', (redisUrl) => {
  it('guards and limits let nobody through, and afterwards all is as before', async () => {
    const { hostname, port } = new URL(redisUrl);
    const sockets = new Set();
    let up = true;
    const proxy = createServer((near) => {
      if (!up) return void near.destroy();
      const far = connect(Number(port || 6379), hostname);
      for (const socket of [near, far]) sockets.add(socket.on('error', () => {}));
      near.pipe(far).pipe(near);
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    const cut = () => sockets.forEach((socket) => socket.destroy());
    onTestFinished(() => void (proxy.close(), cut()));
    const config = {
      url: Object.assign(new URL(redisUrl), { host: `127.0.0.1:${proxy.address().port}` }).href,
    };
    const site = await start({ store: 'redis', config, app: { routes } });
    const ada = await site.signIn('ada');

    up = false;
    cut();
    await vi.waitFor(async () => expect(await ada.status('/readyz')).toBe(503), {
      timeout: 20_000,
    });
    expect([
      await ada.status(),
      await ada.status('/limited'),
      await ada.status('/sign-in'),
    ]).toEqual([500, 500, 200]);
    await expect(start({ beside: site, config })).rejects.toMatchObject({ code: 'MX_AUTH_REDIS' });
    up = true;
    await vi.waitFor(async () => expect(await ada.status()).toBe(200), { timeout: 20_000 });
  });
});
