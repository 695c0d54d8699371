import { Database } from '@maxiter/database';
import { describe, expect, test } from 'vitest';
import { jobOf, setups, stage } from './harness.ts';
import { crew, ownRedis } from './processes.ts';

const Task = jobOf(() => {});
const withRedis = setups.filter(({ driver }) => driver === 'redis');

describe.each(withRedis)('$name, while Redis is away', (setup) => {
  const { start } = stage(setup);

  test('jobs wait in the outbox, outlive their process and are handed over once', async () => {
    const seen = [];
    const Note = jobOf((text) => void seen.push(text));
    const redis = await ownRedis();
    const web = await start({ jobs: { note: Note } }, { url: redis.url });
    const id = await web.db.atomic(() => web.jobs.add(Note, 'inside', { uniqueKey: 'a' }));
    expect(await web.jobs.add(Note, 'twin', { uniqueKey: 'a' })).toBe(id);
    await web.jobs.add(Note, 'outside');
    expect(await web.jobs.remove(await web.jobs.add(Note, 'removed'))).toBe(true);
    expect(await web.jobs.get(id)).toMatchObject({ state: 'waiting', payload: 'inside' });
    expect(await web.fail('queue', 'stats')).toContain('MX_QUEUE_REDIS');
    expect(web.logs.filter(({ err }) => err?.code === 'MX_QUEUE_REDIS')).toHaveLength(1);
    await web.app.close();

    const worker = await start({ jobs: { note: Note } }, { url: redis.url });
    const drained = worker.drain();
    await redis.start();
    await drained;
    expect(seen).toEqual(['inside', 'outside']);
    expect(await worker.admin.get(id)).toMatchObject({ state: 'completed' });
  });
});

describe.runIf(withRedis.length > 0)('redis driver, sqlite', () => {
  const { start, settings, url, tables } = stage({ ...setups[0], driver: 'redis' });

  test('a hand-over that is repeated after a crash adds no second job', async () => {
    const { app, jobs, db, drain } = await start({ jobs: { task: Task } });
    const row = await db.atomic(async () => {
      await jobs.add(Task);
      return app
        .resolve(Database, 'queue')
        .selectFrom('outbox')
        .selectAll()
        .executeTakeFirstOrThrow();
    });
    expect((await drain()).completed).toBe(1);
    await tables().insertInto('outbox').values(row).execute();
    expect((await drain()).completed).toBe(0);
  });

  test('jobs that are too large to be read together are all handed over, in order', async () => {
    const seen = [];
    const Note = jobOf((text) => void seen.push(text[0]));
    const { jobs, db, drain } = await start({ jobs: { note: Note } });
    const entries = ['a'.repeat(2 ** 21), 'b', 'c'.repeat(2 ** 20), 'd'].map((payload) => ({
      payload,
    }));
    await db.atomic(() => jobs.addMany(Note, entries));
    expect(await tables().selectFrom('outbox').select('id').execute()).toEqual([]);
    await drain({ concurrency: 1 });
    expect(seen).toEqual(['a', 'b', 'c', 'd']);
  });

  test('a Redis that has stopped answering loses no job', async () => {
    const redis = await ownRedis();
    await redis.start();
    const { jobs, drain } = await start({ jobs: { task: Task } }, { url: redis.url });
    await jobs.add(Task);
    void redis.kill('SIGSTOP');
    await jobs.add(Task);
    expect(await tables().selectFrom('outbox').select('id').execute()).toHaveLength(1);
    void redis.kill('SIGCONT');
    expect((await drain()).completed).toBe(2);
  });

  test('a worker ends on SIGTERM while Redis is away', async () => {
    const redis = await ownRedis();
    await redis.start();
    const { jobs } = await start({ jobs: { task: Task } }, { url: redis.url });
    await jobs.add(Task, { way: 'wait', n: 1 });
    const workers = crew(url(), { ...settings(), url: redis.url });
    // Longer than the test may take, so that it must end by itself.
    const worker = workers.hire({ shutdownTimeoutMs: 200_000 });
    await workers.began();
    await redis.kill();
    workers.release();
    expect(await worker.kill('SIGTERM')).toBe(0);
  });

  test('a wrong password is reported, and never shown', async () => {
    const redis = await ownRedis('--requirepass', 'right');
    await redis.start();
    const address = redis.url.replace('//', '//:hunter2@');
    const { fail, logs } = await start({}, { url: address });
    const text = await fail('queue', 'stats');
    expect(text).toContain('WRONGPASS');
    expect(JSON.stringify([text, logs])).not.toContain('hunter2');
  });
});
