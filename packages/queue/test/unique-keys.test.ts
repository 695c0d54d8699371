import { hash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { jobOf, setups, stage, stores } from './harness.ts';

const Maybe = jobOf((ok) => ok || Promise.reject(new Error('no')), { retries: 0 });
const definition = { jobs: { maybe: Maybe } };
const KEY = { uniqueKey: 'k' };
const times = (length, make) => Array.from({ length }, (_, n) => make(n));
const keyed = (keys) => keys.map((uniqueKey) => ({ payload: true, uniqueKey }));

describe.each(stores)('$name', (setup) => {
  const { start } = stage(setup);

  async function withFailed() {
    const app = await start(definition);
    const id = await app.jobs.add(Maybe, false, KEY);
    await app.drain();
    return { ...app, id, add: (ok = true) => app.jobs.add(Maybe, ok, KEY) };
  }

  test('a retried job holds its key again, until it has finished again', async () => {
    const { admin, drain, id, add } = await withFailed();
    for (const retry of [() => admin.retry(id), () => admin.retryFailed()]) {
      await retry();
      expect(await admin.get(id)).toMatchObject({
        state: 'waiting',
        attempts: 0,
        error: undefined,
        finishedAt: undefined,
      });
      expect(await add()).toBe(id);
      expect(await drain()).toEqual({ completed: 0, failed: 1 });
    }
    expect(await add()).not.toBe(id);
  });

  test('a job whose key is taken stays failed, and can be retried once it is free', async () => {
    const { admin, drain, fail, id, add } = await withFailed();
    const [before, holder] = [await admin.get(id), await add()];
    expect(await fail('queue', 'retry', id)).toMatch(
      new RegExp(`MX_JOB_KEY_TAKEN.*"${id}" stays failed.*"${holder}"`),
    );
    expect(await admin.get(id)).toEqual(before);
    await drain();
    await admin.retry(id);
    expect(await add()).toBe(id);
  });

  test('removing a failed job leaves the key with its new holder', async () => {
    const { admin, id, add } = await withFailed();
    const holder = await add();
    await admin.remove(id);
    expect(await add()).toBe(holder);
  });

  test('retry --all retries one job for each key, and names the others', async () => {
    const { jobs, drain, succeed, id, add } = await withFailed();
    await jobs.add(Maybe, false);
    await drain();
    const twin = await add(false);
    await drain();
    expect(await succeed('queue', 'retry', '--all')).toBe(
      `${twin} stays failed, because another job has taken its unique key.\nRetrying 2 jobs.`,
    );
    expect(await add()).toBe(id);
  });

  test('of retries and adds at once, one job gets the key', async () => {
    const { admin, drain, id, add } = await withFailed();
    const twin = await add(false);
    await drain();
    const all = await Promise.allSettled([admin.retry(id), admin.retry(twin), add(), add()]);
    expect(all.filter(({ reason }) => reason && reason.code !== 'MX_JOB_KEY_TAKEN')).toEqual([]);
    expect(await admin.list({ state: 'waiting' })).toMatchObject([{ id: await add() }]);
  });

  test('the jobs of a batch start in its order, whatever their keys', async () => {
    const seen = [];
    const Note = jobOf((n) => void seen.push(n));
    const { jobs, drain } = await start({ jobs: { note: Note } });
    const held = await jobs.add(Note, 'held', { uniqueKey: 'e' });
    const keys = ['d', 'a', undefined, 'c', 'a', 'e', 'b', undefined];
    const ids = await jobs.addMany(
      Note,
      keys.map((uniqueKey, payload) => ({ uniqueKey, payload })),
    );
    expect([ids[4], ids[5]]).toEqual([ids[1], held]);
    await drain({ concurrency: 1 });
    expect(seen).toEqual(['held', 0, 1, 2, 3, 6, 7]);
  });

  test('batches with keys in opposite order agree on their ids', async () => {
    const { jobs } = await start(definition);
    const entries = keyed(times(40, String));
    const [forth, back] = await Promise.all(
      [entries, entries.toReversed()].map((batch) => jobs.addMany(Maybe, batch)),
    );
    expect(new Set(forth).size).toBe(40);
    expect(back).toEqual(forth.toReversed());
  });
});

describe.each(setups.filter(({ driver }) => driver === 'database'))('$name', (setup) => {
  const { start, tables } = stage(setup);

  test('keys are added beside workers, in transactions too, and each job runs once', async () => {
    const ran = [];
    const Note = jobOf((_, __, { id }) => void ran.push(id));
    const apps = [];
    for (let n = 0; n < 3; n++) apps.push(await start({ jobs: { note: Note } }));
    const [{ jobs, db, drain }, ...workers] = apps;
    const stop = new AbortController();
    const working = workers.map(({ admin }) => admin.work({ signal: stop.signal }));

    const entries = keyed(times(6, String));
    // MySQL's own clean-up can turn the locks of two that wait for one key into a deadlock.
    const atomic = (work) => db.atomic(work, { retries: db.dialect === 'mysql' ? 2 : 0 });
    const ways = [
      (n) => jobs.add(Note, true, { uniqueKey: `${n % 6}` }),
      (n) => atomic(() => jobs.add(Note, true, { uniqueKey: `${n % 6}` })),
      () => jobs.addMany(Note, entries),
      () => atomic(() => jobs.addMany(Note, entries)),
      () => atomic(() => jobs.addMany(Note, entries.toReversed())),
    ];
    const ids = [];
    const adding = ways.map(async (add) => {
      for (let n = 0; n < 40; n++) ids.push(await add(n));
    });
    await Promise.all(adding).finally(() => stop.abort());
    await Promise.all(working);
    await drain();
    expect(ran.toSorted()).toEqual([...new Set(ids.flat())].toSorted());
    expect(apps.flatMap(({ logs }) => logs.filter(({ err }) => err))).toEqual([]);
    expect(await tables().selectFrom('pauses').selectAll().execute()).toEqual([]);
  });

  test('a key is held and freed as version 0.1.0 expects', async () => {
    const { jobs, admin, drain } = await start(definition);
    const key = hash('sha256', '["default","app:maybe",null,"k"]', 'base64url');
    const holders = () =>
      tables().selectFrom('jobs').select('id').where('unique_key', '=', key).execute();
    const id = await jobs.add(Maybe, false, KEY);
    expect(await holders()).toEqual([{ id: Number(id) }]);
    await drain();
    expect(await holders()).toEqual([]);
    await admin.retry(id);
    expect(await holders()).toEqual([{ id: Number(id) }]);
  });
});

describe.each(setups.filter(({ kind }) => kind.name === 'mysql'))('$name', (setup) => {
  const { start } = stage(setup);

  test('an open transaction that has added a job holds up no other work', async () => {
    const { jobs, admin, db } = await start(definition);
    await db.atomic(async () => {
      await jobs.add(Maybe, true);
      await db.outsideAtomic(async () => {
        await db.atomic(() => jobs.addMany(Maybe, keyed(times(20, String))));
        expect(await admin.purge({ state: 'waiting' })).toBe(20);
      });
    });
  });
});

describe.each(stores.filter(({ driver }) => driver === 'redis'))('$name', (setup) => {
  const { start } = stage(setup);

  test('a job in the outbox keeps a failed one from taking its key', async () => {
    const { jobs, admin, db, drain } = await start(definition);
    const id = await jobs.add(Maybe, false, KEY);
    await drain();
    await db.atomic(async () => {
      const holder = await jobs.add(Maybe, true, KEY);
      await expect(admin.retry(id)).rejects.toThrow(`"${holder}" has taken its uniqueKey`);
    });
  });
});
