import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { asForm, serve } from './harness.ts';

/** Serves these routes, and gives a `url` that builds from inside a request. */
async function withUrls(routes, more) {
  let ctx;
  const served = await serve(
    (r) => (routes(r), r.get('/context', (_, running) => void (ctx = running))),
    more,
  );
  await served.ask('/context');
  return { ...served, url: (...args) => ctx.url(...args) };
}

describe('url', () => {
  const tricky = fc.string({
    unit: fc.constantFrom(
      '/',
      '.',
      '..',
      '%',
      '%2F',
      '%25',
      '?',
      '#',
      '&',
      '=',
      '+',
      ' ',
      ':',
      '*',
      ';',
      '\\',
      '\n',
      '\0',
      "'",
      '"',
      '<',
      '[a]',
      'é',
      '😀',
      '.json',
    ),
    minLength: 1,
  });
  const param = fc
    .oneof(tricky, fc.string({ unit: 'binary', minLength: 1 }))
    .filter((text) => text !== '.' && text !== '..');

  it.each(['/one/:p', '/café/:p/tail', '/optional/:p?', '/wild/*p', '/@:p.json'])(
    'round-trips any parameter through %s',
    async (path) => {
      const input = z.object({
        p: z.string(),
        q: z.string(),
        list: z.array(z.string()),
        deep: z.object({ n: z.number(), at: z.date() }),
      });
      const { url, json } = await withUrls((r) =>
        r.get(path, { name: 'x', input }, (valid) => valid),
      );
      const deep = fc.record({
        n: fc.integer(),
        at: fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
      });
      const property = fc.asyncProperty(
        fc.record({ p: param, q: param, list: fc.array(param, { maxLength: 3 }), deep }),
        async (params) => {
          const built = url('x', params);
          expect(built).toMatch(/^[\w%/?&=+.~*@-]+$/);
          expect(await json(built)).toEqual(JSON.parse(JSON.stringify(params)));
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 200 });
    },
  );

  it.each([
    ['x', {}, 'the parameter "id" is missing'],
    ['x', { id: 'a' }, 'does not match \\d+'],
    ['y', { name: '..' }, 'browsers remove'],
    ['y', { name: '\ud800' }, 'well-formed'],
    ['y', { name: {} }, 'is an object'],
    ['z', {}, 'has no action "z"'],
  ])('refuses %s with %j', async (name, params, message) => {
    const { url } = await withUrls((r) => {
      r.get('/x/:id(\\d+)', { name: 'x' }, () => '');
      r.get('/y/:name', { name: 'y' }, () => '');
    });
    expect(() => url(name, params)).toThrow(message);
  });

  it('works under a base path, whether the proxy passes it on or not', async () => {
    const { url, text } = await withUrls((r) => r.get('/posts', { name: 'posts' }, () => 'posts'), {
      http: { basePath: 'shop/' },
    });
    expect([url('posts', { page: 2, none: undefined }), url('/about')]).toEqual([
      '/shop/posts?page=2',
      '/shop/about',
    ]);
    expect([await text('/shop/posts'), await text('/posts')]).toEqual(['posts', 'posts']);
  });

  it('takes an absolute URL from the settings, never from Host', async () => {
    const routes = (r) =>
      r.get('/', { name: 'home' }, (_, ctx) => ctx.url('home', {}, { absolute: true }));
    const headers = { host: 'other.example' };
    expect(
      await (await serve(routes, { http: { url: 'https://shop.example' } })).raw('GET /', headers),
    ).toMatch(/https:\/\/shop.example\/$/);
    expect(await (await serve(routes)).raw('GET /', headers)).toMatch(/^HTTP\/1.1 500/);
  });
});

describe('signed URLs', () => {
  const input = z.object({ id: z.number(), list: z.string(), reason: z.string().optional() });
  const routes = (r) => {
    r.route(
      ['GET', 'POST'],
      '/leave/:id',
      { name: 'leave', input, signed: true },
      (valid) => valid,
    );
    r.get('/other/:id', { signed: true }, () => 'other');
    r.get('/inside', (_, ctx) => ctx.call('leave', { id: 1, list: 'a' }));
  };
  const signing = () => withUrls(routes, { key: 'k'.repeat(32) });

  it('hold on another process with the key, with their query in any order', async () => {
    const link = (await signing()).url('leave', { id: 1, list: 'a b' }, { expiresInMs: 60_000 });
    const [path, query] = link.split('?');
    const { json } = await signing();
    expect(
      await json(`${path}/?${query.split('&').toReversed().join('&').replace('+', '%20')}`),
    ).toEqual({ id: 1, list: 'a b' });
    expect(await (await withUrls(routes, { key: 'other' })).status(link)).toBe(403);
  });

  it('are refused when anything is changed, added or left out, and by a sub-request', async () => {
    const { url, status } = await signing();
    const link = url('leave', { id: 1, list: 'a' }, { expiresInMs: 60_000 });
    const forged = [
      link.replace('/1', '/2'),
      link.replace('list=a', 'list=b'),
      link.replace('leave', 'other'),
      link.replace(/expires=\d+&/, ''),
      link.replace(/&signature=.*/, ''),
      `${link}&reason=x`,
      link.replace('/leave/1', '/inside'),
    ];
    expect(await Promise.all(forged.map((each) => status(each)))).toEqual(forged.map(() => 403));
  });

  it('expire, and say so', async () => {
    const { url, json } = await signing();
    expect((await json(url('leave', { id: 1, list: 'a' }, { expiresInMs: -1 }))).detail).toBe(
      'This link has expired.',
    );
  });

  it('cannot be outranked by a body', async () => {
    const { url, json } = await signing();
    expect(await json(url('leave', { id: 1, list: 'a' }), asForm('list=b&reason=bored'))).toEqual({
      id: 1,
      list: 'a',
      reason: 'bored',
    });
  });

  it('need a key', async () => {
    await expect(serve(routes)).rejects.toThrow('there is no key');
  });
});
