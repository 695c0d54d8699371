import { randomBytes } from 'node:crypto';
import { Monitor } from '@maxiter/core';
import { testApp } from '@maxiter/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import site from '../src/app.ts';
import { setups } from './harness.ts';

describe.each(setups)('on $name', ({ start }) => {
  let t, editor, stop;
  beforeAll(async () => void ({ t, editor, stop } = await start()));
  afterAll(() => stop());

  async function signedIn() {
    const client = t.client();
    await (await client.visit('/account/sign-in')).submit('Sign in', editor);
    return client;
  }

  it('makes its home page of both mounts, one with a view of its own', async () => {
    const { text, headers } = await t.visit('/');
    expect(text).toMatch(
      /class="teaser"[^]*href="\/blog\/[^]*class="latest card wire"[^]*href="\/news\//,
    );
    expect(headers.has('set-cookie')).toBe(false);
  });

  it('seeds once', async () => {
    expect((await t.run('seed')).out).not.toContain('password');
    expect((await t.get('/news')).json().posts.total).toBe(3);
  });

  it('caches the latest posts until one is published or discussed', async () => {
    const queries = [];
    t.resolve(Monitor).onSpan(({ attributes }) => queries.push(attributes['db.query.text'] ?? ''));
    await t.visit('/');
    queries.length = 0;
    expect((await t.visit('/')).text).toMatch(/blog[.\w]*\.css/);
    expect(queries.join()).not.toContain('_posts');

    const form = await (await signedIn()).visit('/blog/new');
    const post = await form.submit('Publish', { title: 'Fresh', body: 'Text' });
    expect(queries.join()).toContain('_posts');
    expect((await t.visit('/')).text).toContain('Fresh');
    await post.submit('Post comment', { body: 'First' });
    expect((await t.visit('/')).text).toContain('1 comment');
  });

  it('shows tasks and the console to their own user only', async () => {
    const client = await signedIn();
    expect((await client.visit('/')).text).toContain('Find that request in the console');
    expect((await t.visit('/')).text).not.toMatch(/Find that request|\/console/);
    const stranger = t.as({ id: 9, roles: [], tenant: 'other' });
    const answers = [
      await client.visit('/console'),
      await stranger.visit('/console'),
      await t.get('/console'),
    ];
    expect(answers.map(({ status }) => status)).toEqual([200, 403, 401]);
  });

  it('speaks German, on error pages and in refused forms too', async () => {
    const client = t.client();
    expect((await client.visit('/?lang=de')).text).toMatch(
      /lang="de"[^]*Einmal schreiben[^]*Neues/,
    );
    expect((await client.visit('/nothing')).text).toContain('Hier ist nichts');
    const refused = await (
      await client.visit('/account/sign-in')
    ).submit('Anmelden', { password: 'x' });
    expect([refused.status, refused.text]).toEqual([422, expect.stringContaining('Pflichtfeld')]);
    expect(await t.run('i18n', 'missing')).toMatchObject({ code: 0 });
  });

  it('outlines fragments while the switch is on', async () => {
    const on = await (await t.client().visit('/?a=1')).submit('Outline fragments');
    expect([on.path, on.text]).toEqual([
      '/?a=1',
      expect.stringContaining('data-action="news:posts.latest"'),
    ]);
    expect((await on.submit('Outline fragments')).text).not.toContain('data-action');
  });
});

it('has no switch and prints no password in production', async () => {
  const t = await testApp(site, {
    env: { NODE_ENV: 'production', APP_KEY: randomBytes(32).toString('hex') },
  });
  expect((await t.run('seed')).out).toContain('has no password');
  const { text } = await t.client({ cookie: 'outlines=on' }).visit('/');
  expect(text).toContain('teaser');
  expect(text).not.toMatch(/outline/i);
});
