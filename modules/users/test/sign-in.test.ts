import { createHook } from 'node:async_hooks';
import { Passwords } from '@maxiter/auth';
import { Database } from '@maxiter/database';
import { expect, it, onTestFinished } from 'vitest';
import { NEW_PASSWORD, PASSWORD, startForTest } from './harness.ts';

const behindProxy = { http: { trustProxy: 'loopback' } };
const attempt = async (site, email, password, from = 1) =>
  (
    await site
      .client({ 'x-forwarded-for': `192.0.2.${from}` })
      .json('POST', '/account/sign-in', { email, password })
  ).status;

it('hashes once for a wrong password, no password and no account', async () => {
  const site = await startForTest();
  const accounts = [await site.account(), await site.account({ password: undefined })];
  let hashes = 0;
  const hook = createHook({
    init: (_, type) => void (hashes += Number(type.startsWith('ARGON2'))),
  }).enable();
  onTestFinished(() => void hook.disable());
  for (const { email } of [...accounts, { email: 'nobody@example.com' }]) {
    hashes = 0;
    expect(await attempt(site, email, 'wrong')).toBe(401);
    expect(hashes).toBe(1);
  }
  const log = JSON.stringify(site.logs);
  expect(log.match(/A password was refused/g)).toHaveLength(3);
  expect(log).not.toContain('nobody@');
});

it('limits one address over many accounts, and counts no success', async () => {
  const site = await startForTest({
    app: behindProxy,
    config: { limits: { failuresPerAddress: 2 } },
  });
  const { email } = await site.account();
  const statuses = [];
  for (const each of [email, email, email, 'a@example.com', 'b@example.com', 'c@example.com'])
    statuses.push(await attempt(site, each, PASSWORD));
  expect(statuses).toEqual([200, 200, 200, 401, 401, 429]);
  expect(await attempt(site, email, PASSWORD, 2)).toBe(200);
});

it('lets no single address lock an account, and a reset unlocks it', async () => {
  const limits = { failures: 2, failuresPerAccount: 4 };
  const site = await startForTest({ app: behindProxy, config: { limits } });
  const { email } = await site.account();
  for (let turn = 0; turn < 6; turn++) await attempt(site, email, 'wrong', 1);
  expect(await attempt(site, email, PASSWORD, 9)).toBe(200);
  for (const from of [2, 3]) await attempt(site, email, 'wrong', from);
  expect(await attempt(site, email, PASSWORD, 9)).toBe(429);

  await site.client().json('POST', '/account/forgot', { email });
  const { token } = await site.mailed(email, /Reset/);
  await site.client().json('POST', '/account/reset', { token, password: NEW_PASSWORD });
  expect(await attempt(site, email, NEW_PASSWORD, 9)).toBe(200);
});

it('renews a hash of another cost, and ends no session by that', async () => {
  const site = await startForTest();
  const account = await site.account();
  const client = await site.signIn(account);
  const db = site.app.resolve(Database, 'users');
  // A test vector of argon2's reference implementation, for "password".
  const hash =
    '$argon2id$v=19$m=65536,t=2,p=1$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc';
  await db.updateTable('passwords').set({ hash }).execute();
  await site.signIn(account, 'password');
  const stored = await db.selectFrom('passwords').select('hash').executeTakeFirst();
  expect(site.app.resolve(Passwords).needsRehash(stored.hash)).toBe(false);
  await site.signIn(account, 'password');
  expect(await client.status()).toBe(200);
});

it.each([
  [{ registration: false }, [403, 403], 404],
  [{ limits: { registrationsPerAddress: 1 } }, [201, 429], 200],
])('with %j, registering gives %j', async (config, expected, page) => {
  const site = await startForTest({ config });
  const register = async (email) =>
    (
      await site
        .client()
        .json('POST', '/account/register', { name: 'Ada', email, password: PASSWORD })
    ).status;
  expect([await register('a@example.com'), await register('b@example.com')]).toEqual(expected);
  expect((await site.client().page('/account/register')).status).toBe(page);
});
