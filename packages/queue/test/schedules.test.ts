import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { nextTick } from '../src/schedules/repeat.ts';
import { feature, jobOf, setups, stage, stores, until } from './harness.ts';

const MINUTE = 60_000;

/** Moves the date, which goes on running. */
function travel(to) {
  vi.useFakeTimers({
    toFake: ['Date'],
    shouldAdvanceTime: true,
    advanceTimeDelta: 5,
    now: new Date(to),
  });
  onTestFinished(() => void vi.useRealTimers());
}

const skip = (ms) => vi.setSystemTime(Date.now() + ms);

function ticking(repeat) {
  const ticks = [];
  const Job = jobOf((_, __, { scheduledAt }) => void ticks.push(scheduledAt.toISOString()), {
    repeat,
  });
  return { ticks, Job };
}

test.each([
  ['30 2,14 * * *', '2026-03-08', ['07:00', '18:30']],
  ['30 1,13 * * *', '2026-11-01', ['05:30', '18:30']],
  ['30 * * * *', '2026-03-08', ['05:30', '06:30', '07:30']],
  ['30 * * * *', '2026-11-01', ['05:30', '06:30', '07:30']],
])('"%s" in New York on %s ticks at %j UTC', (cron, day, times) => {
  let at = Date.parse(`${day}T05:00Z`);
  const ticks = times.map(() => (at = nextTick({ cron, timeZone: 'America/New_York' }, at)));
  expect(ticks).toEqual(times.map((time) => Date.parse(`${day}T${time}Z`)));
});

describe.each(setups)('$name', (setup) => {
  const { start } = stage(setup);

  test.each([
    // There is no 02:30 on that day, so it runs when the clocks reach 03:00.
    ['30 2 * * *', '2026-03-08', ['06:35', '07:05', '07:35', '08:35'], '07:00', '03-09T06:30'],
    ['30 1 * * *', '2026-11-01', ['05:35', '06:05', '06:35', '07:35'], '05:30', '11-02T06:30'],
    // The first look comes when the clocks have already gone back.
    ['30 1 * * *', '2026-11-01', ['06:05', '06:35', '07:35'], '05:30', '11-02T06:30'],
  ])('"%s" in New York runs once on %s, seen at %j', async (cron, day, looks, tick, next) => {
    const { ticks, Job } = ticking({ cron, timeZone: 'America/New_York' });
    travel(`${day}T04:30Z`);
    const { drain, admin } = await start({ jobs: { nightly: Job } });
    await drain();
    for (const time of [...looks, '23:59']) {
      vi.setSystemTime(`${day}T${time}Z`);
      await drain();
    }
    expect(ticks).toEqual([`${day}T${tick}:00.000Z`]);
    expect(await admin.schedules()).toMatchObject([{ nextAt: new Date(`2026-${next}Z`) }]);
  });

  test('three restarting workers and two schedules make exactly two jobs for each tick', async () => {
    const [byInterval, byCron] = [
      ticking({ everyMs: 10 * MINUTE }),
      ticking({ cron: '*/10 * * * *' }),
    ];
    async function hire() {
      const definition = { jobs: { a: byInterval.Job, b: byCron.Job } };
      // The lease must outlast the leaps of the clock.
      const worker = await start(definition, { leaseMs: 100 * MINUTE });
      void worker.admin.work();
      await until(() => expect(JSON.stringify(worker.logs)).toContain('Worker started'));
      return worker;
    }
    travel('2026-06-01T12:00:01Z');
    const workers = await Promise.all([hire(), hire(), hire()]);
    const expected = [];
    for (let tick = 1; tick <= 5; tick++) {
      skip(10 * MINUTE);
      await workers[tick % 3].app.close();
      workers[tick % 3] = await hire();
      expected.push(`2026-06-01T12:${tick}0:00.000Z`);
      await until(() => expect([byInterval.ticks, byCron.ticks]).toEqual([expected, expected]));
    }
    await workers[0].drain();
    expect(await workers[0].admin.stats()).toMatchObject([{ completed: 10, waiting: 0 }]);
  });
});

describe.each(stores)('$name', (setup) => {
  const { start } = stage(setup);

  test('on a clock that stands still, a drain runs what is due, and what that adds', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-06-01T12:00:01Z') });
    onTestFinished(() => void vi.useRealTimers());
    const Next = jobOf(() => {}, { queue: 'other' });
    const Flaky = jobOf((_, __, { attempt }) =>
      attempt > 1 ? jobs.add(Next) : Promise.reject(new Error('no')),
    );
    const { ticks, Job } = ticking({ cron: '@hourly' });
    const { jobs, drain } = await start({ jobs: { next: Next, flaky: Flaky, hourly: Job } });
    await jobs.add(Flaky);
    await jobs.add(Next, undefined, { delayMs: 30 * MINUTE });
    const completed = [];
    for (const minutes of [0, 1, 29, 30]) {
      skip(minutes * MINUTE);
      completed.push((await drain({ awaitRetries: false })).completed);
    }
    expect(completed).toEqual([0, 2, 1, 1]);
    expect(ticks).toEqual(['2026-06-01T13:00:00.000Z']);
  });

  test('missed ticks make one job, and those of a pause none', async () => {
    const { ticks, Job } = ticking({ everyMs: 10 * MINUTE });
    travel('2026-06-01T12:00:01Z');
    const { drain, succeed } = await start({ jobs: { sweep: Job } });
    await drain();
    skip(50 * MINUTE);
    await drain();
    await succeed('queue', 'schedule', 'pause', 'app:sweep');
    skip(50 * MINUTE);
    await drain();
    expect(await succeed('queue', 'schedule', 'list')).toMatch(
      /app:sweep +every 600000 ms +paused/,
    );
    await succeed('queue', 'schedule', 'resume', 'app:sweep');
    await drain();
    skip(10 * MINUTE);
    await drain();
    expect(ticks).toEqual(['2026-06-01T12:10:00.000Z', '2026-06-01T13:50:00.000Z']);
  });

  test('a changed declaration replaces the schedule, and a dropped one is left orphaned', async () => {
    travel('2026-06-01T12:00:01Z');
    const hourly = await start({ jobs: { sweep: ticking({ cron: '@hourly' }).Job } });
    await hourly.drain();
    expect(await hourly.fail('queue', 'schedule', 'remove', 'app:sweep')).toContain('Pause it');
    const daily = await start({ jobs: { sweep: ticking({ cron: '0 9 * * *' }).Job } });
    await daily.drain();
    expect(await hourly.admin.schedules()).toMatchObject([
      { nextAt: new Date('2026-06-02T09:00Z') },
    ]);

    const never = await start({ jobs: { sweep: jobOf(() => {}) } });
    skip(3000 * MINUTE);
    expect((await never.drain()).completed).toBe(0);
    expect(await never.admin.schedules()).toMatchObject([{ orphaned: true }]);
    await never.succeed('queue', 'schedule', 'remove', 'app:sweep');
    expect(await never.succeed('queue', 'schedule', 'list')).toBe('No schedules.');
  });

  test('each mount and each tenant has schedules of its own', async () => {
    const seen = [];
    const note = (text, { instance, tenant }) => void seen.push(`${instance} ${tenant} ${text}`);
    const Digest = jobOf(note);
    const blog = feature('blog', {
      jobs: { sweep: jobOf(note, { repeat: { cron: '@hourly', payload: 'sweep' } }) },
    });
    travel('2026-06-01T12:00:01Z');
    const modules = [blog(), blog({ as: 'news' })];
    const { jobs, run, drain } = await start({ modules, jobs: { digest: Digest } });
    const schedule = (tenant, text) =>
      run(() => jobs.schedule(Digest, 'weekly', { everyMs: MINUTE }, text), { tenant });
    for (const tenant of ['a', 'b', 'c']) await schedule(tenant, 'first');
    await schedule('b', 'second');
    expect(await jobs.unschedule(Digest, 'weekly')).toBe(false);
    expect(await run(() => jobs.unschedule(Digest, 'weekly'), { tenant: 'c' })).toBe(true);

    await drain();
    skip(60 * MINUTE);
    await drain();
    expect(seen.toSorted()).toEqual([
      'app a first',
      'app b second',
      'blog undefined sweep',
      'news undefined sweep',
    ]);
  });
});
