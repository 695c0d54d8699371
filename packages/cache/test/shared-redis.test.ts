import { randomUUID } from 'node:crypto';
import { testApp } from '@maxiter/testing';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { Cache, cache, cachePage } from '../src/index.ts';
import { folder } from './harness.ts';

const url = process.env.TEST_REDIS_URL;

it.runIf(url)(
  'keeps apps without a key apart, and lets them clear what a process with one stored',
  async () => {
    // The default prefix has the mount's name in it.
    const as = `cache-${randomUUID().slice(0, 8)}`;
    onTestFinished(async () => {
      const client = new Redis(url);
      await client.unlink(await client.keys(`maxiter:${as}:*`));
      client.disconnect();
    });
    let runs = 0;
    const middleware = [cachePage({ ttlMs: 60_000, tags: ['posts'] })];
    const open = (root, APP_KEY = '') =>
      testApp(
        {
          root,
          modules: [cache({ as })],
          routes: (routes) => routes.get('/', { middleware }, () => `run ${++runs}`),
        },
        { env: { APP_KEY }, config: { [as]: { driver: 'redis', url, timeoutMs: 20_000 } } },
      );
    const root = folder();
    const apps = [
      await open(root),
      await open(root),
      await open(folder()),
      await open(root, 'key'),
    ];
    const page = async (t) => (await t.get('/')).text;
    const pages = [];
    for (const t of apps) pages.push(await page(t));
    expect(pages).toEqual(['run 1', 'run 1', 'run 2', 'run 3']);
    await apps[0].resolve(Cache).invalidate('posts');
    expect(await page(apps[3])).toBe('run 4');
  },
);
