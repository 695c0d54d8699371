import { createHash } from 'node:crypto';
import { defineModule, view } from '@maxiter/core';
import { Database } from '@maxiter/database';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { auth, Session } from '../src/index.ts';
import { MemoryStore } from '../src/sessions/memory-store.ts';
import { advance, APP_KEY, sharedStores, start, stores } from './harness.ts';

const MINUTE = 60_000;

/** A request that has loaded its session, and goes on when told. */
async function paused(client, session, then) {
  const [loaded, resumed] = [Promise.withResolvers(), Promise.withResolvers()];
  const answer = client.do(async () => {
    await session.get('any');
    loaded.resolve();
    await resumed.promise;
    await then();
  });
  await loaded.promise;
  return () => (resumed.resolve(), answer);
}

describe.each(stores)('sessions in $name', (options) => {
  it('give back any JSON under any key, to their own browser only', async () => {
    const { client, session } = await start(options);
    const browser = client();
    const keys = fc.oneof(
      fc.constantFrom('__proto__', 'fixed', 'a', 'A', 'a '),
      fc.string({ unit: 'grapheme', minLength: 1, maxLength: 8 }),
    );
    const expected = new Map();
    for (const [key, value] of await fc.sample(
      fc.tuple(keys, fc.jsonValue({ stringUnit: 'binary' })),
      {
        seed: 5,
        numRuns: 40,
      },
    )) {
      await browser.value(() => session.set(key, value));
      expected.set(key, value);
    }
    const read = () => Promise.all([...expected.keys()].map((key) => session.get(key)));
    expect(await browser.value(read)).toEqual(JSON.parse(JSON.stringify([...expected.values()])));
    expect(new Set(await client().value(read))).toEqual(new Set([null]));

    await browser.value(() => session.set('a', 1).then(() => session.delete('a')));
    expect(await browser.value(() => session.get('a'))).toBeUndefined();
  });

  it('keep both keys that parallel requests write', async () => {
    const { signIn, session } = await start(options);
    const browser = await signIn('ada');
    const resumes = await Promise.all(
      ['a', 'b'].map((key) => paused(browser, session, () => session.set(key, key))),
    );
    await Promise.all(resumes.map((resume) => resume()));
    expect(
      await browser.value(async () => [await session.get('a'), await session.get('b')]),
    ).toEqual(['a', 'b']);
  });

  it('stay ended when a slow request saves after the sign-out', async () => {
    const { signIn, session, client } = await start(options);
    const browser = await signIn('ada');
    const old = client({ cookie: browser.cookie });
    const resume = await paused(old, session, () => session.set('late', true));
    await browser.send('POST', '/sign-out');
    expect(await resume()).toMatchObject({ status: 204, cookies: [] });
    expect(await old.status()).toBe(401);
    expect(await old.value(() => session.get('late'))).toBeUndefined();
  });

  it('get a new id at sign-in, and take none that a client makes up', async () => {
    const { signIn, session, client } = await start(options);
    const browser = client();
    const invented = (browser.cookie = `auth_session=${'A'.repeat(43)}`);
    await browser.value(() => session.set('cart', [1]));
    const planted = browser.cookie;
    await signIn('ada', browser);
    expect(new Set([invented, planted, browser.cookie]).size).toBe(3);
    expect(await client({ cookie: planted }).status()).toBe(401);
    expect(await client({ cookie: planted }).value(() => session.get('cart'))).toBeUndefined();
    expect(await browser.value(() => session.get('cart'))).toEqual([1]);

    await signIn('bob', browser);
    expect(await browser.value(() => session.get('cart'))).toBeUndefined();
  });

  it('end when idle, and at their lifetime however busy', async () => {
    const config = { session: { idleMs: 10 * MINUTE, lifetimeMs: 25 * MINUTE } };
    const site = await start({ ...options, config });
    const [busy, idle] = [await site.signIn('ada'), await site.signIn('ada')];
    advance(9 * MINUTE);
    expect(await busy.status()).toBe(200);
    advance(9 * MINUTE);
    expect([await busy.status(), await idle.status()]).toEqual([200, 401]);
    expect(await site.auth.sessionsOf('ada')).toHaveLength(1);
    advance(7 * MINUTE);
    expect(await busy.status()).toBe(401);
  });

  it('are listed and revoked by their own user only', async () => {
    const site = await start(options);
    const phone = await site.signIn('ada', site.client({ 'user-agent': 'Phone' }));
    const [desk, laptop, bob] = [
      await site.signIn('ada'),
      await site.signIn('ada'),
      await site.signIn('bob'),
    ];
    const listed = (await site.auth.sessionsOf('ada')).find(
      ({ userAgent }) => userAgent === 'Phone',
    );
    expect(listed).toMatchObject({
      userId: 'ada',
      address: '127.0.0.1',
      createdAt: expect.any(Date),
    });
    expect(await site.client({ cookie: `auth_session=${listed.id}` }).status()).toBe(401);
    expect(await site.auth.revokeSession('bob', listed.id)).toBe(false);
    expect(await phone.status()).toBe(200);
    expect(await site.auth.revokeSession('ada', listed.id)).toBe(true);
    expect(await phone.status()).toBe(401);

    await desk.do(() => site.auth.signOutEverywhere('ada', { except: site.auth.credential().id }), {
      path: '/do-identified',
    });
    expect([await desk.status(), await laptop.status(), await bob.status()]).toEqual([
      200, 401, 200,
    ]);
  });

  it('show the last ten flash messages once, in order and as text', async () => {
    const { client, session } = await start(options);
    const browser = client();
    const texts = Array.from({ length: 12 }, (_, at) => `<${at}>`);
    const { cookies } = await browser.do(
      async () => void (await Promise.all(texts.map((text) => session.flash(text)))),
    );
    expect(cookies).toHaveLength(1);
    const page = async () =>
      (await browser.do(() => view('host', { target: 'auth:flash.show' }))).text.trim();
    expect((await page()).match(/&lt;\d+/g)).toEqual(
      texts.slice(2).map((_, at) => `&lt;${at + 2}`),
    );
    expect(await page()).toBe('[]');
  });
});

describe.each(sharedStores)('what $name holds', (options) => {
  async function dump({ app, storage: { redis, config } }) {
    if (redis) {
      const keys = await redis.keys(`${config.prefix}:session:*`);
      return JSON.stringify([keys, await Promise.all(keys.map((key) => redis.hgetall(key)))]);
    }
    const db = app.resolve(Database, 'auth');
    return JSON.stringify(
      await Promise.all(
        ['sessions', 'session_values'].map((table) => db.selectFrom(table).selectAll().execute()),
      ),
    );
  }

  it('is a hash of the cookie, and values that only the keys open', async () => {
    const config = { session: { encrypt: true } };
    const site = await start({ ...options, config });
    const browser = site.client();
    await browser.value(() => site.session.set('note', 'confidential'));
    await site.signIn('ada', browser);
    const secret = browser.cookie.split('=')[1];
    expect(Buffer.from(secret, 'base64url')).toHaveLength(32);
    const stored = await dump(site);
    expect(stored).toContain(createHash('sha256').update(secret).digest('base64url'));
    expect(stored).not.toMatch(new RegExp(`${secret}|confidential`));

    const readWith = async (env) => {
      const { client, session } = await start({ beside: site, config, env });
      return client({ cookie: browser.cookie }).value(() => session.get('note'));
    };
    expect(await readWith({ APP_KEY: `new-${APP_KEY}`, APP_PREVIOUS_KEYS: APP_KEY })).toBe(
      'confidential',
    );
    expect(await readWith({ APP_KEY: `new-${APP_KEY}` })).toBeUndefined();
  });

  it('is gone, values and all, some time after it expires', async () => {
    const site = await start({ ...options, config: { sweepMs: 50, session: { idleMs: 1000 } } });
    await site.client().value(() => site.session.set('note', 'kept'));
    // Redis goes by its own clock.
    advance(options.store === 'redis' ? 0 : 1000);
    await vi.waitFor(async () => expect(await dump(site)).toBe('[[],[]]'), { timeout: 20_000 });
  });
});

describe('a session', () => {
  it('costs no store access and sets no cookie until it is touched, and then one read', async () => {
    const find = vi.fn(MemoryStore.prototype.find);
    class Counting extends MemoryStore {
      find(id) {
        return find.call(this, id);
      }
    }
    const { signIn, client, session } = await start({ app: { sessionStore: Counting } });
    const browser = await signIn('ada');
    const untouched = await browser.do(() => view('form'));
    expect(untouched.text).toContain('name="_csrf"');
    expect(untouched.cookies).toEqual([]);
    expect((await client().do(() => session.get('a'), { path: '/do-identified' })).cookies).toEqual(
      [],
    );
    expect(find).not.toHaveBeenCalled();

    await browser.value((ctx) =>
      Promise.all([ctx.call('pages.me'), ctx.call('pages.me'), session.get('a')]),
    );
    expect(find).toHaveBeenCalledTimes(1);
  });

  it('sets its cookie from a sub-request, and from an action that then fails', async () => {
    const { client, session } = await start();
    const browser = client();
    const { data, cookies, headers } = await browser.do(
      async (ctx) => (await ctx.call('pages.signIn', { id: 'ada' }), ctx.user),
    );
    expect(data.id).toBe('ada');
    expect(cookies).toEqual([
      expect.stringMatching(
        /^auth_session=[\w-]{43}; Max-Age=1209600; Path=\/; HttpOnly; SameSite=Lax$/,
      ),
    ]);
    expect(headers.get('cache-control')).toBe('private, no-store');
    const failed = await client().do(() =>
      session.set('a', 1).then(() => Promise.reject(new Error('No'))),
    );
    expect([failed.status, failed.cookies.length]).toEqual([500, 1]);
  });

  it('has a cookie that no other host can plant, behind a trusted TLS proxy', async () => {
    const { client } = await start({ app: { http: { trustProxy: 'loopback' } } });
    const browser = client({ 'x-forwarded-proto': 'https' });
    expect((await browser.send('POST', '/sign-in/ada')).cookies[0]).toMatch(
      /^__Host-auth_session=.*; Secure/,
    );
    expect(await browser.status()).toBe(200);
    browser.cookie = browser.cookie.replace('__Host-', '');
    expect(await browser.status()).toBe(401);
  });

  it('can have a cookie that ends with the browser', async () => {
    const { client } = await start({ config: { session: { persistent: false } } });
    const { cookies } = await client().send('POST', '/sign-in/ada');
    expect(cookies).toEqual([expect.stringMatching(/^auth_session=[\w-]{43}; Path=\/; Http/)]);
  });

  it('can be bound to its address', async () => {
    const site = await start({
      config: { session: { bindAddress: true } },
      app: { http: { trustProxy: 'loopback' } },
    });
    const browser = await site.signIn('ada', site.client({ 'x-forwarded-for': '192.0.2.1' }));
    expect((await browser.get('/me', { 'x-forwarded-for': '192.0.2.2' })).status).toBe(401);
    expect(await browser.status()).toBe(200);
  });

  it('ends when its user is gone or has a new credential version', async () => {
    const site = await start();
    const [ada, bob] = [await site.signIn('ada'), await site.signIn('bob')];
    site.known.ada.credentialVersion = 1;
    delete site.known.bob;
    expect([await ada.status(), await bob.status()]).toEqual([401, 401]);
    expect(await site.auth.sessionsOf('ada')).toEqual([]);
  });

  it('tells the hooks, which can end it but not wait for it', async () => {
    const heard = [];
    class Hooks {
      validateSession = (_, { request }) =>
        request.headers.loop ? site.session.get('a') : !request.headers.odd;
      onSessionCreated = ({ userId }) => heard.push(`created ${userId}`);
      onSessionDestroyed = ({ userId }) => heard.push(`destroyed ${userId}`);
    }
    const site = await start({ app: { authHooks: Hooks } });
    const browser = site.client();
    await browser.value(() => site.session.set('a', 1));
    await site.signIn('ada', browser);
    expect((await browser.get('/me', { loop: 'yes' })).data.detail).toContain('wait for itself');
    expect(await browser.status()).toBe(200);
    expect((await browser.get('/me', { odd: 'yes' })).status).toBe(401);
    expect(await browser.status()).toBe(401);
    expect(heard).toEqual(['created null', 'destroyed null', 'created ada', 'destroyed ada']);
  });

  it('keeps the keys of instances apart', async () => {
    const shop = defineModule({ name: 'shop', imports: [auth] });
    const { app, client } = await start({ app: { modules: [shop(), shop({ as: 'outlet' })] } });
    const [one, two] = ['shop', 'outlet'].map((name) => app.resolve(Session, name));
    const browser = client();
    await browser.value(() => one.set('cart', 1));
    expect(await browser.value(async () => [await one.get('cart'), await two.get('cart')])).toEqual(
      [1, null],
    );
  });

  it('has room for 100 values beside its flash messages', async () => {
    const { client, session } = await start();
    const kept = await client().value(async () => {
      await session.flash('Saved');
      for (let at = 0; at < 100; at++) await session.set(`k${at}`, at);
      return [await session.get('k99'), (await session.takeFlashes()).length];
    });
    expect(kept).toEqual([99, 1]);
  });

  it('ends when its user has too many newer ones', async () => {
    const { signIn } = await start({ config: { session: { maxPerUser: 2 } } });
    const browsers = [];
    for (const id of ['bob', 'ada', 'ada', 'ada']) {
      browsers.push(await signIn(id));
      advance(1000);
    }
    expect(await Promise.all(browsers.map((each) => each.status()))).toEqual([200, 401, 200, 200]);
  });

  it('refuses what it cannot hold, and keeps what it has', async () => {
    const { client, session } = await start();
    const browser = client();
    await browser.value(() =>
      Promise.all(Array.from({ length: 100 }, (_, at) => session.set(`k${at}`, at))),
    );
    const setting = (key, value) => browser.value(() => session.set(key, value));
    await expect(setting('k1', 'x'.repeat(17_000))).rejects.toThrow('16 KiB');
    await expect(setting('k1', 1n)).rejects.toThrow('no plain data');
    await expect(setting('k1', () => {})).rejects.toThrow('no plain data');
    await expect(setting('a\0', 1)).rejects.toThrow('printable');
    await expect(setting('more', 1)).rejects.toThrow('100 values');
    expect(await browser.value(() => session.get('k1'))).toBe(1);
    await expect(session.get('k1')).rejects.toMatchObject({ code: 'MX_AUTH_NO_REQUEST' });
  });

  it('is swept by a command', async () => {
    const site = await start();
    await site.signIn('ada');
    advance(24 * 60 * MINUTE);
    const live = await site.signIn('bob');
    expect((await site.run('auth', 'sweep')).text).toBe(
      'Deleted sessions: 1, tokens: 0, counts: 0.',
    );
    expect(await live.status()).toBe(200);
  });
});
