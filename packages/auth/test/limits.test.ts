import { view } from '@maxiter/core';
import { Database, sql } from '@maxiter/database';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { ApiTokens, rateLimit, RateLimiter } from '../src/index.ts';
import { advance, start, stores } from './harness.ts';

const windowMs = 3_600_000;

function limited(rules, options = {}) {
  const routes = (table) => {
    for (const [name, rule] of Object.entries(rules)) {
      table.get(
        `/${name}`,
        { name, middleware: [rateLimit({ limit: 1, windowMs, ...rule })] },
        () => 'ok',
      );
    }
  };
  return start({ ...options, app: { routes, http: { trustProxy: 'loopback' } } });
}

describe.each(stores)('a rate limit in $name', (options) => {
  it('lets exactly its limit through a burst, and says when to come back', async () => {
    const client = (await limited({ a: { limit: 5 } }, options)).client();
    const answers = await Promise.all(Array.from({ length: 30 }, () => client.get('/a')));
    expect(answers.map(({ status }) => status).toSorted()).toEqual([
      ...Array(5).fill(200),
      ...Array(25).fill(429),
    ]);
    const { headers, data } = answers.find(({ status }) => status === 429);
    expect(Math.round(headers.get('retry-after') / 600)).toBe(6);
    expect(data.detail).toMatch(/Try again in \d+ minutes/);
  });

  it('starts anew after its window, however often it is hit meanwhile', async () => {
    const limiter = (await start(options)).app.resolve(RateLimiter);
    const rate = { limit: 100_000, windowMs: 1000 };
    await limiter.consume('key', rate);
    await vi.waitFor(
      async () => {
        // Memory and Redis go by timers and a clock of their own.
        if (options.store === 'database') advance(400);
        expect(await limiter.consume('key', rate)).toEqual({ remaining: 99_999 });
      },
      { timeout: 20_000 },
    );
  });

  it('takes refunds and resets, under a key of any length', async () => {
    const limiter = (await start(options)).app.resolve(RateLimiter);
    const [key, rate] = ['\0🦉'.repeat(1000), { limit: 2, windowMs: 366 * 24 * windowMs }];
    await limiter.refund(key, rate);
    expect(await limiter.consume(key, rate)).toEqual({ remaining: 1 });
    await limiter.consume(key, rate);
    await limiter.refund(key, rate);
    expect(await limiter.consume(key, rate)).toEqual({ remaining: 0 });
    await expect(limiter.consume(key, rate)).rejects.toMatchObject({ status: 429 });
    await limiter.reset(key);
    expect(await limiter.consume(key, rate)).toEqual({ remaining: 1 });
  });
});

describe.each(stores.filter(({ name }) => name === 'mysql'))('a rate limit in $name', (options) => {
  it('counts a hit that loses a deadlock', async () => {
    const { app } = await start(options);
    const [limiter, db] = [app.resolve(RateLimiter), app.resolve(Database, 'auth')];
    const rate = { limit: 5, windowMs };
    await limiter.consume('key', rate);
    const { id } = await db.selectFrom('rate_limits').select('id').executeTakeFirstOrThrow();
    advance(2 * windowMs);

    // In a sweep's order: the index of times, which the hit must change, and then the row.
    let hit;
    await db.atomic(async () => {
      // The database gives up the transaction that has written less.
      const others = Array.from({ length: 20 }, (_, n) => ({
        id: `${n}`,
        hits: 1,
        resets_at_ms: 0,
      }));
      await db.insertInto('rate_limits').values(others).execute();
      await sql`select id from ${sql.table('rate_limits')} where resets_at_ms > 0 lock in share mode`.execute(
        db,
      );
      hit = db.outsideAtomic(() => limiter.consume('key', rate)).catch((error) => error);
      const waiting = sql`select 1 from information_schema.innodb_trx
        join information_schema.processlist on id = trx_mysql_thread_id
        where trx_state = 'LOCK WAIT' and db = database()`;
      // That table is refreshed only after a tenth of a second without a reader.
      await vi.waitFor(async () => expect((await waiting.execute(db)).rows).toHaveLength(1), {
        interval: 200,
        timeout: 20_000,
      });
      await db.deleteFrom('rate_limits').where('id', '=', id).execute();
    });
    expect(await hit).toEqual({ remaining: 4 });
  });
});

describe('a rate limit', () => {
  const statuses = async (path, clients) => {
    const list = [];
    for (const client of clients) list.push(await client.status(path));
    return list;
  };

  it.each([
    ['192.0.2.1', '192.0.2.2', 200],
    ['192.0.2.1', '::ffff:192.0.2.1', 429],
    ['::ffff:192.0.2.1', '::ffff:192.0.2.2', 200],
    ['2001:db8::1', '2001:0DB8:0:0:ffff::', 429],
    ['2001:db8::1', '2001:db8:0:1::1', 200],
  ])('by address: after %s, %s gets %i', async (first, second, status) => {
    const { client } = await limited({ a: {} });
    expect(
      await statuses(
        '/a',
        [first, second].map((address) => client({ 'x-forwarded-for': address })),
      ),
    ).toEqual([200, status]);
  });

  it('counts by user, by token or by a key of one’s own', async () => {
    const site = await limited({
      user: { by: 'user' },
      token: { by: 'token' },
      own: { by: (ctx) => ctx.request.headers.shop },
    });
    const token = async () =>
      site.bearer(
        (await site.app.resolve(ApiTokens).create('ada', { name: 'CI', scopes: [] })).secret,
      );
    const [one, two] = [await token(), await token()];
    const clients = [
      one,
      two,
      one,
      await site.signIn('bob'),
      site.client(),
      site.bearer('mxt_invented'),
    ];
    expect(await statuses('/user', clients)).toEqual([200, 429, 429, 200, 200, 429]);
    expect(await statuses('/token', clients)).toEqual([200, 200, 429, 200, 200, 429]);
    expect(
      await statuses(
        '/own',
        ['a', 'b', 'a'].map((shop) => site.client({ shop })),
      ),
    ).toEqual([200, 200, 429]);
  });

  it('is each action’s own unless it has a name, and holds for call and embed', async () => {
    const client = (
      await limited({ a: {}, b: {}, c: { name: 'both' }, d: { name: 'both' } })
    ).client();
    const each = [];
    for (const path of ['/a', '/b', '/c', '/d']) each.push(await client.status(path));
    expect(each).toEqual([200, 200, 200, 429]);
    expect((await client.do((ctx) => ctx.call('a'))).status).toBe(429);
    expect((await client.do(() => view('host', { target: 'a' }))).status).toBe(429);
  });
});

it('counts a large upload once, though its middleware runs again for a late field', async () => {
  const needsKey = (ctx, next) => (ctx.input.key ? next() : new Response(null, { status: 403 }));
  const middleware = [rateLimit({ limit: 1, windowMs }), needsKey];
  const input = z.object({ scan: z.file(), key: z.string() });
  const routes = (table) => table.post('/scans', { input, middleware }, ({ scan }) => scan.size);
  const client = (await start({ app: { routes } })).client();
  const send = async (size) => {
    const body = new FormData();
    body.set('scan', new File([Buffer.alloc(size)], 'scan.bin'));
    body.set('key', 'late');
    return (await client.send('POST', '/scans', { body })).status;
  };
  expect([await send(3 * 2 ** 20), await send(1)]).toEqual([200, 429]);
});
