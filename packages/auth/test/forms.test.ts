import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { redirect, view } from '@maxiter/core';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { auth, identify, signedIn } from '../src/index.ts';
import { advance, start, stores } from './harness.ts';

const BROWSER = { accept: 'text/html' };
const Note = z.strictObject({ text: z.string().min(1), scan: z.file().optional() });

/** A site with a form at each path. What they save is `saved`, and `act` decides their answer. */
async function startWithForms({ modules, http, ...options } = {}) {
  const saved = [];
  const forms = { saved, act: (_ctx): unknown => redirect(`/notes/${saved.length}`) };
  const routes = (table) => {
    for (const [name, middleware] of [
      ['open', []],
      ['known', [identify]],
      ['closed', [signedIn]],
    ]) {
      table.get(`/${name}`, { name: `${name}Page`, middleware }, (_, ctx) => {
        for (const [key, value] of Object.entries(ctx.request.query)) ctx.header(key, value);
        return view('note', { action: name });
      });
      table.post(`/${name}`, { name, input: Note, middleware }, ({ text }, ctx) => {
        saved.push(ctx.user ? `${ctx.user.id}: ${text}` : text);
        return forms.act(ctx);
      });
    }
  };
  return Object.assign(forms, await start({ ...options, app: { routes, modules, http } }));
}

const fieldsIn = ({ text }) =>
  Object.fromEntries(
    [...text.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((each) => each.slice(1)),
  );
const post = (client, path, fields, headers = {}) =>
  client.send('POST', path, {
    body: new URLSearchParams(fields),
    headers: { ...BROWSER, ...headers },
  });
const fill = async (client, path, text = 'Hi') => ({
  ...fieldsIn(await client.get(path, BROWSER)),
  text,
});
const outcome = ({ status, headers }) => `${status} ${headers.get('location')}`;

it.each(stores)(
  'a form that is sent twice acts once, across apps that share $name',
  async (options) => {
    const site = await startWithForms(options);
    const other =
      options.store === 'memory' ? site : await startWithForms({ ...options, beside: site });
    const fields = await fill(site.client(), '/open');
    const answers = await Promise.all(
      [site, other, site, other].map((each) => post(each.client(), '/open', fields)),
    );
    answers.push(await post(other.client(), '/open', fields));
    expect(answers.map(outcome)).toEqual(Array(5).fill('303 /notes/1'));
    expect([...new Set([site, other])].flatMap(({ saved }) => saved)).toEqual(['Hi']);
  },
);

describe('a form that is sent again', () => {
  it('acts with other values, from a new page, and after a while', async () => {
    const site = await startWithForms({ store: 'database' });
    const ada = await site.signIn('ada');
    const fields = await fill(ada, '/closed');
    for (const text of ['Hi', 'Hi', 'Ho', 'Hi', 'Hi'])
      await post(ada, '/closed', { ...fields, text });
    expect(site.saved).toEqual(['ada: Hi', 'ada: Ho', 'ada: Hi']);
    await post(ada, '/closed', await fill(ada, '/closed'));
    advance(5 * 60_000 + 2000);
    await post(ada, '/closed', fields);
    await post(ada, '/closed', fields);
    expect(site.saved.slice(3)).toEqual(['ada: Hi', 'ada: Hi']);
  });

  /** Sends a form, and hangs up while its action runs, as a browser does at a second click. */
  async function clickTwice(site, answer) {
    const leaving = new AbortController();
    site.act = async ({ signal, request }) => {
      if (!leaving.signal.aborted) {
        leaving.abort();
        await once(request.socket, 'close');
        await setImmediate();
      }
      return answer(signal);
    };
    const fields = await fill(site.client(), '/open');
    const init = { body: new URLSearchParams(fields), signal: leaving.signal };
    await expect(site.client().send('POST', '/open', init)).rejects.toThrow('aborted');
    return post(site.client(), '/open', fields, { connection: 'close' });
  }

  it('gets the answer of the first, which runs to its end though the browser has left', async () => {
    const site = await startWithForms();
    const second = await clickTwice(site, (signal) => (signal.throwIfAborted(), redirect('/done')));
    expect([outcome(second), site.saved]).toEqual(['303 /done', ['Hi']]);
  });

  it('gets a download of its own, while the first one is aborted', async () => {
    const signals = [];
    const second = await clickTwice(await startWithForms(), (signal) => {
      signals.push(signal);
      return Readable.from(['a,b']);
    });
    expect([second.text, ...signals.map(({ aborted }) => aborted)]).toEqual(['a,b', true, false]);
  });

  it('comes back with a message if the first ran out of time', async () => {
    const site = await startWithForms({ http: { timeoutMs: 1000 } });
    const { promise, resolve } = Promise.withResolvers();
    site.act = () => promise;
    const fields = await fill(site.client(), '/open');
    const first = await post(site.client(), '/open', fields);
    const second = await post(site.client(), '/open', fields);
    resolve(undefined);
    expect([first.status, second.status, site.saved]).toEqual([503, 409, ['Hi']]);
    expect(second.text).toMatch(/sent already[^]*value="Hi"/);
  });

  it('acts if the first try failed, or was sent to sign in', async () => {
    const site = await startWithForms();
    const { act } = site;
    const browser = site.client();
    const fields = await fill(browser, '/open');
    site.act = () => Promise.reject(new Error('Out of paper'));
    expect((await post(browser, '/open', fields)).status).toBe(500);
    site.act = act;
    expect(outcome(await post(browser, '/open', fields))).toBe('303 /notes/2');

    expect(outcome(await post(browser, '/closed', fields))).toMatch('303 /sign-in');
    await site.signIn('ada', browser);
    const { _csrf } = await fill(browser, '/closed');
    const again = await post(browser, '/closed', fields, { 'x-csrf-token': _csrf });
    expect(outcome(again)).toBe('303 /notes/3');
  });

  it.each([
    ['one mount', []],
    ['two mounts', [auth({ as: 'staff', at: '/staff' })]],
  ])('gives the first one’s session, unless that has ended, with %s', async (_, modules) => {
    const site = await startWithForms({ modules });
    site.act = () => site.auth.signIn(site.known.ada).then(() => redirect('/me'));
    const [first, second, third] = [site.client(), site.client(), site.client()];
    const fields = await fill(first, '/open');
    for (const browser of [first, second, first]) await post(browser, '/open', fields);
    expect([site.saved.length, second.cookie, await second.status()]).toEqual([
      1,
      first.cookie,
      200,
    ]);

    await first.send('POST', '/sign-out');
    await Promise.all([post(third, '/open', fields), post(third, '/open', fields)]);
    expect([site.saved.length, await third.status()]).toEqual([2, 200]);
  });

  it('gets a page that was the answer, for a few seconds', async () => {
    const site = await startWithForms({ store: 'database' });
    site.act = () => view('note', { action: 'open' });
    const browser = site.client();
    const fields = await fill(browser, '/open');
    const [one, two] = [await post(browser, '/open', fields), await post(browser, '/open', fields)];
    expect([site.saved.length, two.text]).toEqual([1, one.text]);
    for (const name of ['content-type', 'content-security-policy'])
      expect(two.headers.get(name)).toBe(one.headers.get(name));
    advance(11_000);
    await post(browser, '/open', fields);
    expect(site.saved).toHaveLength(2);
  });

  it.each([1, 1_000_000])('is told from one with another file, of %i words', async (words) => {
    const site = await startWithForms();
    const fields = await fill(site.client(), '/open');
    for (const content of ['one', 'one', 'two']) {
      const body = new FormData();
      for (const [name, value] of Object.entries(fields)) body.set(name, value);
      body.set('scan', new File([content.repeat(words)], 'scan.txt'));
      expect(outcome(await site.client().send('POST', '/open', { body }))).toMatch(/^303 /);
    }
    expect(site.saved).toHaveLength(2);
  });

  it.each([
    ['htmx sends it from a page that stays', {}, { 'hx-request': 'true' }],
    ['the app says so', { formRepeatMs: 0 }, {}],
  ])('acts each time if %s', async (_, config, headers) => {
    const site = await startWithForms({ config });
    const fields = await fill(site.client(), '/open');
    for (const browser of [site.client(), site.client()])
      await post(browser, '/open', fields, headers);
    expect(site.saved).toEqual(['Hi', 'Hi']);
  });
});

it('a visitor’s form starts no session, and has no mark where copies of its page are kept', async () => {
  const browser = (await startWithForms()).client();
  const page = await browser.get('/open');
  expect([page.cookies, page.headers.get('cache-control')]).toEqual([[], 'private']);
  const next = await browser.get('/open', { 'if-none-match': page.headers.get('etag') });
  expect(fieldsIn(next)._once).toMatch(/^.{22}$/);
  expect(fieldsIn(next)._once).not.toBe(fieldsIn(page)._once);

  for (const query of ['cache-control=public', 'cache-control=max-age=60', 'etag="1"']) {
    const kept = await browser.get(`/open?${query}`);
    expect(fieldsIn(kept)).not.toHaveProperty('_once');
    const headers = { 'if-none-match': kept.headers.get('etag') };
    expect((await browser.get(`/open?${query}`, headers)).status).toBe(304);
  }
});

it.each(['/closed', '/known'])(
  'a form at %s that was left open over a new sign-in comes back as typed',
  async (path) => {
    const site = await startWithForms();
    const ada = await site.signIn('ada');
    const fields = await fill(ada, path, 'A long letter');
    await site.signIn('ada', ada);
    const again = await post(ada, path, fields);
    expect([again.status, site.saved]).toEqual([403, []]);
    expect(again.text).toContain('value="A long letter"');
    expect(again.text).toContain('This form had expired');
    await post(ada, path, { ...fieldsIn(again), text: 'A long letter' });
    expect(site.saved).toEqual(['ada: A long letter']);
  },
);
