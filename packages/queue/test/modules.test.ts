import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Background, Events, background, defineEvent, on, requestScoped } from '@maxiter/core';
import { Database } from '@maxiter/database';
import * as fc from 'fast-check';
import { freePort } from '@maxiter/presets/programs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { Queue, job } from '../src/index.ts';
import { boot, feature, jobOf, sqliteSetups, stage, until } from './harness.ts';
import {} from './processes.ts';

const coded = (code, message = '') => ({ code, message: expect.stringContaining(message) });

describe.each(sqliteSetups)('$name', (setup) => {
  const { start } = stage(setup);

  test('two mounts each run their own jobs, with request-scoped objects for each', async () => {
    const seen = [];
    @requestScoped()
    class Visit {
      [Symbol.dispose]() {
        seen.push('disposed');
      }
    }
    @job()
    @requestScoped()
    class Notify {
      constructor(
        private readonly db: Database,
        readonly visit: Visit,
      ) {}
      run(_, ctx) {
        seen.push(`${ctx.action} ${this.db.tableName('posts')}`);
      }
    }
    const blog = feature('blog', { providers: [Visit], jobs: { notify: Notify } });
    const modules = [blog(), blog({ as: 'news' }), feature('shop')()];
    const { app, jobs, run, drain } = await start({ modules });
    const [ofNews, ofBlog, ofShop] = ['news', 'blog', 'shop'].map((it) => app.resolve(Queue, it));
    const id = await ofNews.add(Notify);
    await ofBlog.add(Notify);
    await drain({ concurrency: 1 });
    expect(seen).toEqual([
      'news:notify news_posts',
      'disposed',
      'blog:notify blog_posts',
      'disposed',
    ]);

    expect(await ofNews.get(id)).toMatchObject({ name: 'news:notify' });
    expect([await ofBlog.get(id), await ofBlog.remove(id)]).toEqual([undefined, false]);
    expect(await run(() => ofNews.get(id), { tenant: 'other' })).toBeUndefined();
    await expect(ofShop.add(Notify)).rejects.toMatchObject(coded('MX_JOB_UNKNOWN', '"shop"'));
    await expect(jobs.add(Notify)).rejects.toThrow('"blog:notify" and "news:notify"');
  });

  test('queued listeners and Background work run as jobs that leave nothing behind', async () => {
    const heard = [];
    const Posted = defineEvent('posted');
    class Listener {
      @on(Posted, { queued: true })
      hear(payload, ctx, source) {
        heard.push([payload, ctx.tenant, source]);
      }
    }
    const send = {
      token: 'send',
      inject: [Background],
      useFactory: (later) => later.define('send', (file) => void heard.push(file)),
    };
    const blog = feature('blog', { listeners: [Listener] });
    const post = feature('post', { imports: [background], providers: [send] });
    const { app, admin, run, drain } = await start({ modules: [blog(), post()] });
    await run(() => app.resolve(Events, 'blog').emit(Posted, new Date(5)), { tenant: 'acme' });
    await app.resolve('send', 'post')(Buffer.from('hi'));
    expect(heard).toEqual([]);
    expect(await admin.list()).toMatchObject([{ payload: undefined }, { name: 'post:send' }]);

    await drain({ concurrency: 1 });
    expect(heard).toStrictEqual([[new Date(5), 'acme', 'blog'], Buffer.from('hi')]);
    expect(await admin.list()).toEqual([]);
  });

  test('a queued listener hears only what commits, and is retried by itself', async () => {
    const heard = [];
    const Posted = defineEvent('posted');
    class Listener {
      @on(Posted)
      now(id) {
        heard.push(`now ${id}`);
      }
      @on(Posted, { queued: true })
      later(id) {
        if (heard.push(`later ${id}`) === 3) throw new Error('no');
      }
    }
    const { app, db, admin, drain } = await start({ listeners: [Listener] });
    const emit = (id) => app.resolve(Events).emit(Posted, id);
    const undone = db.atomic(() => emit(1).then(() => Promise.reject(new Error('rollback'))));
    await expect(undone).rejects.toThrow('rollback');
    await db.atomic(() => emit(2));
    expect(await admin.list()).toMatchObject([{ name: 'app:Listener.later.posted' }]);
    await drain();
    expect(heard).toEqual(['now 1', 'now 2', 'later 2', 'later 2']);
  });

  test('a worker refuses a mistyped queue, but only warns of one in its config', async () => {
    const Task = jobOf(() => {});
    const config = { queues: ['gone', 'default'] };
    const { jobs, logs, fail, drain } = await start({ jobs: { task: Task } }, config);
    await jobs.add(Task);
    expect(await fail('queue', 'work', '--queue', 'default,mial')).toContain('no queue "mial"');
    expect((await drain()).completed).toBe(1);
    expect(JSON.stringify(logs)).toContain('a queue that no job uses');
  });

  test('listen starts a worker only if the config asks, and close waits for its job', async () => {
    const gate = Promise.withResolvers();
    const Held = jobOf(() => gate.promise);
    const plain = await start({ jobs: { held: Held } });
    await plain.app.listen({ port: 0, signals: false });
    const id = await plain.jobs.add(Held);

    const working = await start({ jobs: { held: Held } }, { worker: true });
    expect((await plain.admin.get(id)).state).toBe('waiting');
    await working.app.listen({ port: 0, signals: false });
    await plain.reaches(id, 'running');
    const closed = working.app.close();
    gate.resolve('done');
    await closed;
    expect(await plain.admin.get(id)).toMatchObject({ result: 'done' });
    expect(JSON.stringify(plain.logs)).not.toContain('Worker started');
  });

  test('a worker in this process starts a job without waiting for its poll', async () => {
    const Task = jobOf(() => {});
    const never = { pollMs: 10 ** 6, leaseMs: 10 ** 7 };
    const { jobs, admin, db, reaches } = await start({ jobs: { task: Task } }, never);
    const stop = new AbortController();
    const worked = admin.work({ signal: stop.signal });
    await reaches(await jobs.add(Task), 'completed');
    await reaches(await db.atomic(() => jobs.add(Task)), 'completed');
    stop.abort();
    expect(await worked).toEqual({ completed: 2, failed: 0 });
  });

  test('what cannot succeed is not retried, and what has succeeded is not repeated', async () => {
    const hopeless = Object.assign(new Error('No such mailbox'), { retryable: false });
    const others = { send: jobOf(() => Promise.reject(hopeless)), odd: jobOf(() => () => {}) };
    const before = await start({ jobs: { ...others, count: jobOf(() => {}) } });
    const ids = [];
    for (const name of ['send', 'count', 'odd']) ids.push(await before.admin.add(name, 'text'));

    const count = jobOf(() => {}, { input: z.number() });
    const { admin, drain } = await start({ jobs: { ...others, count } });
    await drain();
    expect(await Promise.all(ids.map((id) => admin.get(id)))).toMatchObject([
      { state: 'failed', attempts: 1 },
      { state: 'failed', attempts: 1, error: expect.stringContaining('MX_JOB_PAYLOAD') },
      { state: 'completed', attempts: 1, result: undefined },
    ]);
  });

  test('any plain data comes back as it was added', async () => {
    const Task = jobOf(() => {});
    const { jobs } = await start({ jobs: { task: Task } });
    const kinds = { withBigInt: true, withMap: true, withSet: true, withTypedArray: true };
    const key = fc.string().filter((it) => it !== '__proto__');
    const values = fc.anything({ ...kinds, key, withDate: true, stringUnit: 'binary' });
    const property = fc.asyncProperty(values, async (value) => {
      expect((await jobs.get(await jobs.add(Task, value))).payload).toEqual(value);
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });
});

describe('mistakes', () => {
  const { start, tables } = stage(sqliteSetups[0]);
  const Task = jobOf(() => {});
  const loop = { list: [] };
  loop.list.push(loop, loop);

  test.each([
    [{ user: { save() {} } }, undefined, coded('MX_JOB_UNSTORABLE', 'at .user.save')],
    [new (class User {})(), undefined, coded('MX_JOB_UNSTORABLE')],
    [JSON.parse('{"__proto__": 1}'), undefined, coded('MX_JOB_UNSTORABLE', '__proto__')],
    [loop, undefined, coded('MX_JOB_UNSTORABLE', 'contains itself')],
    [1, { delay: 5 }, coded('MX_QUEUE_OPTIONS', '"delay"')],
    [1, { delayMs: NaN }, coded('MX_QUEUE_OPTIONS', 'delayMs')],
    [1, { runAt: new Date('never') }, coded('MX_QUEUE_OPTIONS', 'runAt')],
    [1, { runAt: new Date(), delayMs: 1 }, coded('MX_QUEUE_OPTIONS', 'not both')],
    [1, { priority: 1001 }, coded('MX_QUEUE_OPTIONS', 'priority')],
    [1, { uniqueKey: '' }, coded('MX_QUEUE_OPTIONS', 'uniqueKey')],
  ])('add refuses case %#', async (payload, options, error) => {
    const { jobs, admin } = await start({ jobs: { task: Task } });
    await expect(jobs.add(Task, payload, options)).rejects.toMatchObject(error);
    expect(await admin.list()).toEqual([]);
  });

  const declaring = (options) => ({ task: jobOf(() => {}, options) });
  test.each([
    [[Task], 'an object such as'],
    [{ task: class {} }, '@job() and a run()'],
    [{ 'a:b': Task }, 'letters, digits'],
    [{ a: Task, b: Task }, 'List it once'],
    [declaring({ retry: 2 }), '"retry"'],
    [declaring({ queue: 'a b' }), 'queue: '],
    [declaring({ input: {} }), 'Standard Schema'],
    [declaring({ repeat: {} }), 'everyMs or cron'],
    [declaring({ repeat: { cron: '61 * * * *' } }), 'is no pattern'],
    [declaring({ repeat: { cron: '2030-01-01T00:00:00' } }), 'is no pattern'],
    [declaring({ repeat: { cron: '0 0 31 2 *' } }), 'matches no date'],
    [declaring({ repeat: { cron: '@daily', timeZone: 'Paris' } }), 'Name a zone'],
    [declaring({ input: z.number(), repeat: { cron: '@daily' } }), 'does not fit its schema'],
  ])('the boot refuses case %#', async (jobs, message) => {
    await expect(start({ jobs })).rejects.toThrow(message);
  });

  test('a job in a newer format is kept and reported', async () => {
    const { jobs, admin, drain } = await start({ jobs: { task: Task } });
    const id = await jobs.add(Task);
    await tables().updateTable('jobs').set({ format: 2 }).execute();
    expect(await drain()).toEqual({ completed: 0, failed: 0 });
    expect((await admin.get(id)).error).toContain('a newer version');
  });

  test('a worker says when the tables are missing', async () => {
    const { app, fail } = await boot(':memory:', {});
    onTestFinished(() => app.close());
    expect(await fail('queue', 'work')).toMatch(/MX_TABLE_MISSING.*migrate/);
  });

  test('REDIS_URL is only the default address, and a change of driver warns of jobs left', async () => {
    const env = { REDIS_URL: `redis://127.0.0.1:${await freePort()}` };
    const { jobs } = await start({ jobs: { task: Task } }, { url: undefined }, env);
    await jobs.add(Task);
    expect(await tables().selectFrom('jobs').select('id').execute()).toHaveLength(1);

    const redis = { driver: 'redis', url: undefined };
    await expect(start({}, redis)).rejects.toMatchObject(coded('MX_QUEUE_URL', 'REDIS_URL'));
    const { admin, logs } = await start({}, redis, env);
    void admin.work();
    await until(() => expect(JSON.stringify(logs)).toMatch(/left from the \\"database/));
    expect(JSON.stringify(logs)).toContain(new URL(env.REDIS_URL).host);
  });

  test('only the redis driver needs BullMQ, and it says how to install it', async () => {
    const program = join(import.meta.dirname, 'fixtures/without-drivers.js');
    const address = `redis://127.0.0.1:${await freePort()}`;
    const { stdout } = await promisify(execFile)(process.execPath, [program, address]);
    expect(stdout).toMatch(/^started\nMX_QUEUE_DRIVER .*pnpm add bullmq ioredis\n$/);
  });
});
