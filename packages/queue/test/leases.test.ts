import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { jobOf, setups, sqliteSetups, stage, stores, until } from './harness.ts';
import { crew } from './processes.ts';

describe.each(setups)('$name', (setup) => {
  const { start, settings, url } = stage(setup);

  test("a dead worker's job is taken over after one lease, though it has no retries", async () => {
    const leaseMs = 1000;
    const Task = jobOf(() => 'taken over', { retries: 0 });
    const { jobs, admin, drain } = await start({ jobs: { task: Task } }, { leaseMs });
    const id = await jobs.add(Task, { way: 'die' });
    expect(await crew(url(), { ...settings(), leaseMs }).hire().exited).toBe('SIGKILL');
    const abandoned = await admin.get(id);
    expect(abandoned.state).toBe('running');

    await drain();
    const record = await admin.get(id);
    expect(record).toMatchObject({ result: 'taken over', attempts: 1, takeovers: 1 });
    expect(record.startedAt - abandoned.startedAt).toBeGreaterThanOrEqual(leaseMs);
  });

  test('the completion of a slow worker that has lost its lease is rejected', async () => {
    const [began, gate] = [Promise.withResolvers(), Promise.withResolvers()];
    const Task = jobOf(() => (began.resolve(), gate.promise));
    const { jobs, admin, drain } = await start({ jobs: { task: Task } }, { leaseMs: 4000 });
    const id = await jobs.add(Task, { way: 'block', n: 1 });
    const workers = crew(url(), { ...settings(), leaseMs: 200 });
    const slow = workers.hire();
    await workers.began();

    const drained = drain();
    await began.promise;
    workers.release();
    await until(() => expect(slow.output()).toMatch(/MX_JOB_LEASE_LOST.*rejected/));
    expect(slow.output()).toContain(`"jobId":"${id}"`);
    expect(await admin.get(id)).toMatchObject({ state: 'running', result: undefined });

    gate.resolve('from the heir');
    await drained;
    expect(await admin.get(id)).toMatchObject({ result: 'from the heir', attempts: 1 });
  });
});

describe.each(stores)('$name', (setup) => {
  const { start } = stage(setup);

  test('a job that outlasts its lease keeps it', async () => {
    const Long = jobOf(() => sleep(2200));
    const one = await start({ jobs: { long: Long } }, { leaseMs: 1500 });
    const other = await start({ jobs: { long: Long } }, { leaseMs: 1500 });
    const id = await one.jobs.add(Long);
    await Promise.all([one.drain(), other.drain()]);
    expect(await one.admin.get(id)).toMatchObject({ state: 'completed', takeovers: 0 });
  });
});

describe.each(sqliteSetups)('$name', (setup) => {
  const { start, settings, url } = stage(setup);
  const Task = jobOf(() => {});

  test('a job that keeps killing its workers fails, and can be retried', async () => {
    const config = { leaseMs: 200, maxTakeovers: 0 };
    const { jobs, admin, drain } = await start({ jobs: { task: Task } }, config);
    const id = await jobs.add(Task, { way: 'die' });
    await crew(url(), { ...settings(), ...config }).hire().exited;
    expect(await drain()).toEqual({ completed: 0, failed: 1 });
    expect((await admin.get(id)).error).toContain('MX_JOB_ABANDONED');
    await admin.retry(id);
    expect(await admin.get(id)).toMatchObject({ takeovers: 0 });
  });

  test('a job is told through its signal that it has been taken over', async () => {
    const Stalling = jobOf(async (_, { signal }) => {
      workers.hire();
      // Holds this process until the other one has the job.
      const patience = Date.now() + 20_000;
      while (workers.entries().length === 0 && Date.now() < patience)
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      await sleep(20_000, undefined, { signal }).catch(() => told.resolve(signal.reason));
    });
    const told = Promise.withResolvers();
    const { jobs, admin } = await start({ jobs: { task: Stalling } }, { leaseMs: 400 });
    const workers = crew(url(), { ...settings(), leaseMs: 4000 });
    await jobs.add(Stalling, { way: 'wait', n: 1 });
    void admin.work();
    expect(await told.promise).toMatchObject({ code: 'MX_JOB_LEASE_LOST' });
  });

  test('on SIGTERM a worker finishes its running jobs, starts no other, and exits', async () => {
    const { jobs, admin } = await start({ jobs: { task: Task } });
    await jobs.addMany(
      Task,
      [1, 2, 3].map((n) => ({ payload: { way: 'wait', n } })),
    );
    const workers = crew(url(), { ...settings(), concurrency: 2 });
    const worker = workers.hire({ shutdownTimeoutMs: 60_000 });
    await workers.began(2);
    const exited = worker.kill('SIGTERM');
    await until(() => expect(worker.output()).toContain('SIGTERM received'));
    workers.release();
    expect(await exited).toBe(0);
    expect(await admin.stats()).toMatchObject([{ completed: 2, waiting: 1, running: 0 }]);
  });

  test('a job that cannot finish in time is handed back without using up an attempt', async () => {
    const { jobs, admin, drain } = await start({ jobs: { task: Task } });
    const id = await jobs.add(Task, { way: 'wait', n: 1 });
    const workers = crew(url(), settings());
    const worker = workers.hire({ shutdownTimeoutMs: 3000 });
    await workers.began();
    expect(await worker.kill('SIGTERM')).toBe(0);
    await drain();
    expect(await admin.get(id)).toMatchObject({ state: 'completed', attempts: 1, takeovers: 0 });
  });
});
