import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { database } from '@maxiter/database';
import { databases } from '@maxiter/presets/databases';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { cacheTable } from '../src/index.ts';

const redisUrl = process.env.TEST_REDIS_URL;

const redis = {
  name: 'redis',
  async create() {
    const prefix = `maxiter-test:${randomUUID()}`;
    async function drop() {
      const client = new Redis(redisUrl);
      for await (const keys of client.scanStream({ match: `${prefix}:*`, count: 1000 }))
        if (keys.length > 0) await client.unlink(keys);
      client.disconnect();
    }
    const config = { cache: { driver: 'redis', url: redisUrl, prefix, timeoutMs: 20_000 } };
    return { modules: [database()], config, drop };
  },
};

/** `create()` gives the mounts and config of an empty store, which two apps can share. */
export const drivers = [
  { name: 'memory', create: async () => ({ modules: [database()], config: {}, drop() {} }) },
  ...databases.map(({ name, create }) => ({
    name,
    async create() {
      const { url, drop } = await create();
      const config = { database: { url }, cache: { driver: 'database', timeoutMs: 20_000 } };
      return { modules: [database(), cacheTable()], config, drop };
    },
  })),
  ...(redisUrl ? [redis] : []),
];

/** A folder of these files, for the running test. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-cache-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** A computation that ends when the test says so. */
export function held() {
  const [started, ended] = [Promise.withResolvers(), Promise.withResolvers()];
  const compute = () => (started.resolve(), ended.promise);
  return { compute, started: started.promise, end: ended.resolve, fail: ended.reject };
}
