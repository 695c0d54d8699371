import { randomUUID } from 'node:crypto';
import { Instance, createApp, defineApp, defineModule } from '@maxiter/core';
import { Database, database } from '@maxiter/database';
import { databases } from '@maxiter/presets/databases';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { Queue, QueueAdmin, job, queue } from '../src/index.ts';

const redisUrl = process.env.TEST_REDIS_URL;
const drivers = redisUrl ? ['database', 'redis'] : ['database'];

/** Each driver on each database. */
export const setups = drivers.flatMap((driver) =>
  databases.map((kind) => ({ name: `${driver} driver, ${kind.title}`, driver, kind })),
);

/** Each place where jobs can wait, for what involves neither a transaction nor the outbox. */
export const stores = setups.filter(
  ({ driver, kind }) => driver === 'database' || kind.name === 'sqlite',
);

/** Each driver once, for what no database could change. */
export const sqliteSetups = setups.filter(({ kind }) => kind.name === 'sqlite');

export const until = (check, timeout = 20_000) => vi.waitFor(check, { timeout, interval: 10 });

export function jobOf(run, options = {}) {
  @job(options)
  class Job {
    run(...args) {
      return run(...args);
    }
  }
  return Job;
}

export const feature = (name, definition = {}) =>
  defineModule({ name, imports: [database, queue], ...definition });

async function deleteKeys(prefix) {
  const redis = new Redis(redisUrl);
  for await (const keys of redis.scanStream({ match: `${prefix}:*`, count: 1000 })) {
    if (keys.length > 0) await redis.del(keys);
  }
  redis.disconnect();
}

export async function boot(url, config, { modules = [], ...definition } = {}, env = {}) {
  const logs = [];
  const printed = [];
  const print = (text) => void printed.push(text);
  const app = await createApp(
    defineApp({
      ...definition,
      modules: [database({ config: { url } }), queue({ config }), ...modules],
    }),
    {
      env: { REDIS_URL: '', ...env },
      log: {
        level: 'info',
        format: 'json',
        destination: { write: (line) => logs.push(JSON.parse(line)) },
      },
      output: { line: print, error: print },
    },
  );
  const exiting =
    (wanted) =>
    async (...argv) => {
      const code = await app.run(argv);
      const text = printed.splice(0).join('\n');
      expect({ code, text }).toEqual({ code: wanted, text: code === wanted ? text : '' });
      return text;
    };
  const admin = app.resolve(QueueAdmin);
  return {
    app,
    logs,
    admin,
    jobs: app.resolve(Queue),
    db: app.resolve(Database),
    run: (work, options) => app.resolve(Instance).run(work, options),
    succeed: exiting(0),
    fail: exiting(1),
    misuse: exiting(2),
    drain: (options) => admin.work({ untilEmpty: true, ...options }),
    reaches: (id, state) => until(async () => expect((await admin.get(id))?.state).toBe(state)),
  };
}

/**
 * A migrated database for the enclosing suite. `start` boots an app that closes with the test;
 * the apps of one test share their jobs, and the next test begins with none.
 */
export function stage({ driver, kind }) {
  let created;
  let keeper;
  let config;
  beforeAll(async () => {
    created = await kind.create();
    keeper = await boot(created.url, {});
    await keeper.succeed('migrate');
  });
  afterAll(async () => {
    await keeper?.app.close();
    await created?.drop();
  });
  const tables = () => keeper.app.resolve(Database, 'queue');

  function settings() {
    if (config) return config;
    const prefix = `maxiter-test:${randomUUID()}`;
    onTestFinished(async () => {
      config = undefined;
      for (const name of ['jobs', 'pauses', 'outbox', 'copies', 'schedules'])
        await tables().deleteFrom(name).execute();
      if (driver === 'redis') await deleteKeys(prefix);
    });
    return (config = { driver, url: redisUrl, prefix, pollMs: 10 });
  }

  async function start(definition, overrides = {}, env = {}) {
    const started = await boot(created.url, { ...settings(), ...overrides }, definition, env);
    onTestFinished(() => started.app.close());
    return started;
  }
  return { start, settings, tables, url: () => created.url };
}
