import { request } from 'node:http';
import { auth } from '@maxiter/auth';
import { createApp } from '@maxiter/core';
import { Database, database } from '@maxiter/database';
import { Inbox, mail } from '@maxiter/mail';
import { databases } from '@maxiter/presets/databases';
import { queue } from '@maxiter/queue';
import { describe, expect, it, vi } from 'vitest';
import { Registration, users } from '../src/index.ts';
import { NEW_PASSWORD, PASSWORD, startForTest } from './harness.ts';

const email = 'ada@example.com';
const applicant = { name: 'Ada', email, password: PASSWORD };
const post = (site, path, body) => site.client().json('POST', `/account/${path}`, body);
const subjects = (site) => site.app.resolve(Inbox).messages.map(({ subject }) => subject);
const work = (site) => site.run('queue', 'work', '--until-empty');
const instances = { queue: { worker: true, pollMs: 20 } };

describe.each([
  { name: 'without a queue', on: databases[0] },
  ...databases.map((on) => ({
    name: `through a queue on ${on.name}`,
    modules: [mail(), queue()],
    instances,
    on,
  })),
])('mail $name', (setup) => {
  it('confirms an address and resets a password, and no log holds a secret', async () => {
    const site = await startForTest(setup);
    await post(site, 'register', applicant);
    const confirmation = await site.mailed(email, /Confirm/);
    expect((await site.client().page(confirmation.link)).text).toContain(email);
    expect((await post(site, 'verify', { token: confirmation.token })).status).toBe(204);

    await post(site, 'forgot', { email: 'nobody@example.com' });
    await post(site, 'forgot', { email: ' ADA@example.com' });
    const { link, token } = await site.mailed(email, /Reset/);
    expect((await site.client().page(link)).text).toContain('Choose a new password');
    expect((await post(site, 'reset', { token, password: NEW_PASSWORD })).status).toBe(204);
    await site.mailed(email, /was changed/);
    const { data } = await post(site, 'sign-in', { email, password: NEW_PASSWORD });
    expect(data.user.verified).toBe(true);

    expect(subjects(site)).toEqual([
      'Confirm your e-mail address',
      'Reset your password',
      'Your password was changed',
    ]);
    const log = JSON.stringify(site.logs);
    expect(log).toContain('A password was changed');
    for (const secret of [token, confirmation.token, PASSWORD, NEW_PASSWORD])
      expect(log).not.toContain(secret);
  });
});

describe('queued mail', () => {
  const start = () => startForTest({ modules: [mail(), queue()] });
  const jobs = (site) =>
    site.app.resolve(Database, 'queue').selectFrom('jobs').selectAll().execute();

  it('waits for a worker, as a job for any address and without the token', async () => {
    const site = await start();
    await site.account({ email });
    for (const each of [email, 'nobody@example.com']) await post(site, 'forgot', { email: each });
    expect([(await jobs(site)).length, subjects(site)]).toEqual([2, []]);
    await work(site);
    expect(subjects(site)).toEqual(['Reset your password']);
    const { token } = await site.mailed(email, /Reset/);
    const links = await site.app
      .resolve(Database, 'users')
      .selectFrom('links')
      .selectAll()
      .execute();
    expect(links).toHaveLength(1);
    expect(JSON.stringify([links, await jobs(site)])).not.toContain(token);
  });

  it('is undone with the registration', async () => {
    const site = await start();
    const attempt = site.app.resolve(Database, 'users').atomic(async () => {
      await site.app.resolve(Registration).register(applicant);
      throw new Error('Undone');
    });
    await expect(attempt).rejects.toThrow('Undone');
    expect(await jobs(site)).toEqual([]);
  });
});

it('sends what is under way before the app closes', async () => {
  const site = await startForTest();
  const inbox = site.app.resolve(Inbox);
  await post(site, 'register', applicant);
  await site.app.close();
  expect(inbox.to(email)).toHaveLength(1);
});

it('links to the public URL, whatever host the request names', async () => {
  const site = await startForTest({ app: { http: { url: 'https://shop.example' } } });
  await site.account({ email });
  const headers = { host: 'other.example', 'content-type': 'application/json' };
  await new Promise((resolve, reject) =>
    request(`${site.origin}/account/forgot`, { method: 'POST', headers }, (answer) =>
      answer.resume().on('end', resolve),
    )
      .on('error', reject)
      .end(JSON.stringify({ email })),
  );
  const start = /^https:\/\/shop\.example\/account\/reset\?token=/;
  expect((await site.mailed(email, /Reset/)).link).toMatch(start);
  expect((await site.run('users', 'reset-link', email)).text).toMatch(start);
});

const env = { NODE_ENV: 'production', APP_KEY: 'test-key-0123456789-abcdefghijklmnopqrstuvwxyz' };
const unsent = mail({ config: { url: 'folder:unused', from: 'shop@example.com' } });

it('warns at boot of a missing APP_URL in production', async () => {
  const said = [];
  const modules = [database({ config: { url: ':memory:' } }), auth(), users(), unsent];
  const app = await createApp(
    { modules },
    { env, log: { level: 'warn', handler: ({ msg }) => void said.push(msg) } },
  );
  await app.close();
  expect(said.join()).toContain('until APP_URL is set');
});

it('logs the mail that fails for want of APP_URL', async () => {
  const site = await startForTest({ env, modules: [unsent] });
  expect((await post(site, 'register', applicant)).status).toBe(201);
  await vi.waitFor(() => expect(JSON.stringify(site.logs)).toMatch(/was not sent/), {
    timeout: 20_000,
  });
});

it('without mail, offers no reset but by a command', async () => {
  const site = await startForTest({ modules: [] });
  const client = site.client();
  await client.json('POST', '/account/register', applicant);
  expect((await client.page('/account')).text).not.toContain('Send it again');
  expect((await site.client().page('/account/sign-in')).text).not.toContain('Forgot');
  expect((await post(site, 'forgot', { email })).status).toBe(404);

  const token = new URL((await site.run('users', 'reset-link', email)).text).searchParams.get(
    'token',
  );
  expect((await post(site, 'reset', { token, password: NEW_PASSWORD })).status).toBe(204);
  await site.signIn({ email }, NEW_PASSWORD);
});
