import { Database } from '@maxiter/database';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jobOf, setups, stage, until } from './harness.ts';
import { crew, ownRedis } from './processes.ts';

const ROUNDS = 10;
const JOBS = 10_000;
const PER_ROUND = JOBS / ROUNDS;

const Task = jobOf(() => {});
const withRedis = setups.filter(({ driver }) => driver === 'redis');
const onDatabase = setups.filter(({ driver }) => driver === 'database');

describe.each([...onDatabase, ...withRedis.slice(0, 1)])('$name', (setup) => {
  const { start, settings, url } = stage(setup);

  test('10,000 jobs survive killed workers and a killed Redis', { timeout: 280_000 }, async () => {
    const redis = setup.driver === 'redis' ? await ownRedis() : undefined;
    await redis?.start();
    const config = { url: redis?.url, leaseMs: 1500, concurrency: 25, pollMs: 50 };
    const { jobs, admin, db } = await start({ jobs: { task: Task } }, config);
    const { hire, entries } = crew(url(), { ...settings(), ...config });
    const workers = [hire(), hire(), hire()];
    await until(() => {
      for (const worker of workers) expect(worker.output()).toContain('Worker started');
    }, 60_000);

    const dice = fc.sample(fc.nat(PER_ROUND / 2), { seed: 6, numRuns: ROUNDS, unbiased: true });
    for (const [round, die] of dice.entries()) {
      const batch = Array.from({ length: PER_ROUND }, (_, n) => ({
        payload: { way: 'brief', n: round * PER_ROUND + n },
      }));
      // Redis dies with jobs running, and the next are added while it is away.
      const isOutage = redis && [3, 6].includes(round);
      if (isOutage) await redis.kill();
      const add = () => jobs.addMany(Task, batch);
      await (round % 2 ? db.atomic(add) : add());
      if (isOutage) await redis.start();

      const busy = await until(() => {
        const entry = entries().findLast(({ n }) => n === round * PER_ROUND + die);
        return entry?.pid ?? Promise.reject(new Error(`Round ${round} has not come far enough.`));
      }, 60_000);
      if (round === 0 || round % 3 === 2) continue;
      const place = workers.findIndex(({ pid }) => pid === busy);
      expect(await workers[place].kill()).toBe('SIGKILL');
      workers[place] = hire();
    }

    const none = { running: 0, waiting: 0, delayed: 0, failed: 0, outbox: 0 };
    await until(
      async () => expect(await admin.stats()).toMatchObject([{ ...none, completed: JOBS }]),
      120_000,
    );
    const ended = new Set(entries().flatMap(({ event, n }) => (event === 'ended' ? n : [])));
    expect(ended.size).toBe(JOBS);
    const records = await Array.fromAsync(admin.export());
    expect(new Set(records.map(({ payload }) => payload.n))).toEqual(ended);
    expect(records.some(({ takeovers }) => takeovers > 0)).toBe(true);
  });
});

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

describe.each(withRedis.slice(0, 1))('$name', (setup) => {
  const { start, settings, url, tables } = stage(setup);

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
