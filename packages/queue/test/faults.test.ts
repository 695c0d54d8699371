import * as fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { jobOf, stage, stores, until } from './harness.ts';
import { crew, ownRedis } from './processes.ts';

const ROUNDS = 10;
const JOBS = 10_000;
const PER_ROUND = JOBS / ROUNDS;

const Task = jobOf(() => {});

describe.runIf(process.env.TEST_INSTALL).each(stores)('$name', (setup) => {
  const { start, settings, url } = stage(setup);

  test(
    '10,000 jobs survive SIGKILL of workers, and of Redis if it holds them',
    { timeout: 280_000 },
    async () => {
      const redis = setup.driver === 'redis' ? await ownRedis() : undefined;
      await redis?.start();
      const config = { url: redis?.url, leaseMs: 1500, concurrency: 25, pollMs: 50 };
      const { jobs, admin, db } = await start({ jobs: { task: Task } }, config);
      const { hire, entries, whoBegan } = crew(url(), { ...settings(), ...config });
      const workers = [hire(), hire(), hire()];
      await until(() => {
        for (const worker of workers) expect(worker.output()).toContain('Worker started');
      }, 60_000);

      const dice = await fc.sample(fc.nat(PER_ROUND / 2), {
        seed: 6,
        numRuns: ROUNDS,
        unbiased: true,
      });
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

        const busy = await vi.waitUntil(() => whoBegan(round * PER_ROUND + die), {
          timeout: 60_000,
          interval: 20,
        });
        if (round === 0 || round % 3 === 2) continue;
        const place = workers.findIndex(({ pid }) => pid === busy);
        expect(await workers[place].kill()).toBe('SIGKILL');
        workers[place] = hire();
      }

      const none = { running: 0, waiting: 0, delayed: 0, failed: 0, outbox: 0 };
      await vi.waitFor(
        async () => expect(await admin.stats()).toMatchObject([{ ...none, completed: JOBS }]),
        { timeout: 120_000, interval: 200 },
      );
      const ended = new Set(entries().flatMap(({ event, n }) => (event === 'ended' ? n : [])));
      expect(ended.size).toBe(JOBS);
      const records = await Array.fromAsync(admin.export());
      expect(new Set(records.map(({ payload }) => payload.n))).toEqual(ended);
      expect(records.some(({ takeovers }) => takeovers > 0)).toBe(true);
    },
  );
});
