import { inspect } from 'node:util';
import { defineModule, from, inject, injectable } from '@maxiter/core';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { Config } from '../src/config.ts';
import { HttpClient, HttpClientError, http } from '../src/index.ts';
import { Service } from '../src/service.ts';
import { boot, failure, serve, start } from './harness.ts';

describe('mounts', () => {
  it('gives each importer the one that it is bound to, set from config or environment', async () => {
    const [one, two] = [await serve(), await serve()];
    const sync = defineModule({ name: 'sync', imports: [http] });
    const { app, logs } = await start(
      {
        modules: [
          http({ as: 'github', config: { baseUrl: one.url, headers: { 'x-api-key': 'one' } } }),
          http({ as: 'gitlab' }),
          sync({ bind: { http: 'github' } }),
          sync({ as: 'mirror', bind: { http: 'gitlab' } }),
        ],
      },
      {
        NODE_ENV: 'development',
        GITHUB_TOKEN: '',
        GITLAB_BASE_URL: ` ${two.url}/v4/`,
        GITLAB_TOKEN: 'Bearer two\n',
      },
    );
    await app.resolve(HttpClient, 'sync').get('repos').text();
    await app.resolve(HttpClient, 'mirror').get('repos').text();
    expect(one.seen).toMatchObject([{ url: '/repos', headers: { 'x-api-key': 'one' } }]);
    expect(two.seen).toMatchObject([
      { url: '/v4/repos', headers: { authorization: 'Bearer two' } },
    ]);
    expect(two.seen[0].headers['x-api-key']).toBeUndefined();
    expect(logs).toContainEqual(
      expect.objectContaining({ instance: 'mirror', msg: 'GET repos of "gitlab"', status: 200 }),
    );
  });

  it('lets a module mount two of its own', async () => {
    const { url, seen } = await serve();
    @injectable()
    class Both {
      constructor(
        @inject(from('a', HttpClient)) readonly a,
        @inject(from('b', HttpClient)) readonly b,
      ) {}
    }
    const modules = ['a', 'b'].map((as) =>
      http({ as, config: { baseUrl: `${url}/${as}`, live: true } }),
    );
    const { app } = await start({
      modules: [defineModule({ name: 'both', modules, providers: [Both] })()],
    });
    await app.resolve(Both, 'both').b.get('').text();
    await app.resolve(Both, 'both').a.get('x').text();
    expect(seen.map((each) => each.url)).toEqual(['/b', '/a/x']);
  });

  it.each([
    [{ baseUrl: 'localhost:3000/hunter2' }, 'is no HTTP URL'],
    [{ token: 'hunter2' }, 'would go to every host'],
    [{ headers: { 'x-api-key': 'hunter2' } }, 'would go to every host'],
    [{ baseUrl: 'http://127.0.0.1', token: 'hunter2\nmore' }, 'HTTP forbids'],
  ])('refuses %j at boot without showing the secret', async (config, words) => {
    const shown = inspect(await failure(boot(config)), { depth: 9 });
    expect(shown).toContain('MX_HTTP_CONFIG');
    expect(shown).toContain(words);
    expect(shown).not.toContain('hunter2');
  });
});

describe('URLs', () => {
  it('puts paths, params and queries under the base, with its query and password', async () => {
    const { url, seen } = await serve();
    const { client } = await boot({ baseUrl: `${url.replace('//', '//me:p%40ss@')}/v1?key=k` });
    await client.get('/a').text();
    await client.get('models/x:run?q=1', { query: { t: [1, 'a&b'], no: undefined } }).text();
    await client.get('users/:id/posts', { params: { id: '../x?y#é' } }).text();
    await client.get(new URL(`${url}/v1/a?page=2&key=k`)).text();
    expect(seen.map((each) => each.url)).toEqual([
      '/v1/a?key=k',
      '/v1/models/x:run?q=1&key=k&t=1&t=a%26b',
      '/v1/users/..%2Fx%3Fy%23%C3%A9/posts?key=k',
      '/v1/a?page=2&key=k',
    ]);
    expect(seen[0].headers.authorization).toBe(`Basic ${btoa('me:p@ss')}`);
  });

  it('never leaves the base', async () => {
    const [own, other] = [await serve(), await serve()];
    const { client } = await boot({ baseUrl: `${own.url}/v1`, token: 'secret' });
    const outside = [other.url, ` ${other.url}/v1/`, `${own.url}/v10`, '../admin', '%2e%2e/admin'];
    for (const path of outside) {
      expect(await failure(client.get(path))).toMatchObject({ code: 'MX_HTTP_URL' });
    }
    for (const params of [{ id: '..' }, { id: '' }, {}]) {
      expect((await failure(client.get('a/:id', { params }))).message).toContain('params.id');
    }
    expect(own.seen).toEqual([]);
    const host = other.url.slice('http://'.length);
    for (const lead of ['//', '\\\\', '@', '/\t/', 'http:']) await client.get(lead + host).text();
    expect(own.seen).toHaveLength(5);
    expect(other.seen).toEqual([]);
  });

  it('resolves any text to a URL under the base, or refuses it', () => {
    const config = Config.parse({ baseUrl: 'http://127.0.0.1:1/v1' });
    const service = new Service(config, { name: 'api' }, { name: 'test' });
    const piece = fc.constantFrom(...'/ \\ .. . %2e ? # @ : http: // \t v1 127.0.0.1:2'.split(' '));
    const outcomes = new Set();
    const holds = (pieces) => {
      try {
        const { href } = service.resolve('GET', pieces.join(''));
        outcomes.add('resolved');
        return /^http:\/\/127\.0\.0\.1:1\/v1([/?#]|$)/.test(href);
      } catch (error) {
        outcomes.add('refused');
        return error.code === 'MX_HTTP_URL';
      }
    };
    fc.assert(fc.property(fc.array(piece), holds), { seed: 8, numRuns: 2000 });
    expect(outcomes.size).toBe(2);
  });

  it('takes only full HTTP URLs without a base', async () => {
    const { url } = await serve();
    const { client } = await boot({ headers: { 'User-Agent': 'shop' } });
    expect(await client.get(`${url}/a`).text()).toBe('ok');
    for (const path of ['/a', 'data:,a', url.replace('//', '//me:pw@')]) {
      expect(await failure(client.get(path))).toMatchObject({ code: 'MX_HTTP_URL' });
    }
  });
});

describe('redirects', () => {
  const redirecting = (status, location) =>
    serve((res, req) => (req.url === '/old' ? res.writeHead(status, { location }) : res).end('ok'));

  it.each([
    [307, { method: 'POST', body: '{"a":1}' }],
    [303, { method: 'GET', body: '' }],
    [302, { method: 'GET', body: '' }],
  ])('follows %i on the same origin, with credentials', async (status, next) => {
    const { url, seen } = await redirecting(status, '/new');
    const { client } = await boot({ baseUrl: url, token: 't' });
    await client.post('old', { json: { a: 1 } }).text();
    expect(seen[1]).toMatchObject({ ...next, url: '/new', headers: { authorization: 'Bearer t' } });
  });

  it('takes neither credentials nor a body to another origin', async () => {
    const other = await serve();
    const { url } = await redirecting(307, other.url);
    const { client } = await boot({ baseUrl: url, token: 'key', headers: { 'x-a': 'key' } });
    await client.get('old', { headers: { 'x-b': 'key', range: 'bytes=0-' } }).text();
    expect(other.seen[0].headers.range).toBe('bytes=0-');
    expect(JSON.stringify(other.seen)).not.toContain('key');
    expect((await failure(client.put('old', { body: 'x' }))).code).toBe('MX_HTTP_REDIRECT');
    expect(other.seen).toHaveLength(1);
  });

  it('ends a loop, refuses one for a stream, and hands over one that is allowed', async () => {
    const { url, seen } = await redirecting(307, '/old');
    const { client } = await boot({ baseUrl: url });
    expect((await failure(client.get('old'))).message).toContain('more than 5 times');
    expect(seen).toHaveLength(6);
    for (const body of [new Blob(['x']).stream(), new Blob([new Uint8Array(2 ** 23 + 1)])]) {
      expect((await failure(client.put('old', { body }))).message).toContain('the final address');
    }
    expect((await client.get('old', { allow: [307] })).headers.get('location')).toBe('/old');
  });
});

describe('bodies', () => {
  it('sends JSON and forms, and checks JSON by a schema', async () => {
    const { url, seen } = await serve((res) => res.end('\uFEFF{"id":7,"more":1}'));
    const { client } = await boot({ baseUrl: url });
    const Id = z.object({ id: z.number() });
    expect(await client.post('a', { json: { name: 'é' } }).json(Id)).toEqual({ id: 7 });
    await client.patch('a', { body: new URLSearchParams({ a: 'b c' }) }).bytes();
    const type = 'application/json';
    expect(seen).toMatchObject([
      { body: '{"name":"é"}', headers: { accept: type, 'content-type': type } },
      { method: 'PATCH', body: 'a=b+c', headers: { accept: '*/*' } },
    ]);
    expect(await failure(client.get('a').json(z.object({ id: z.string() })))).toMatchObject({
      code: 'MX_HTTP_RESPONSE',
      message: expect.stringContaining('id: '),
    });
  });

  it('reads nothing as undefined, text by its charset, and HTML as no JSON', async () => {
    const { url } = await serve((res, req) =>
      req.method === 'DELETE'
        ? res.writeHead(204).end()
        : res.setHeader('content-type', 'text/html; charset=latin1').end('café', 'latin1'),
    );
    const { client } = await boot({ baseUrl: url });
    expect(await client.delete('a').json()).toBeUndefined();
    expect(await client.get('a').text()).toBe('café');
    expect((await failure(client.get('a').json())).message).toMatch(/no JSON.*text\/html/);
  });

  it.each([
    ['GET', { json: 1 }, 'cannot have a body'],
    ['POST', { json: 1, body: 'a' }, 'Give one'],
    ['GET', { headers: { 'x-a': 'a\r\nb: c' } }, '"x-a"'],
    ['GET', { timeoutMs: 0 }, 'timeoutMs'],
  ])('refuses %s with %j', async (method, options, words) => {
    const { url, seen } = await serve();
    const { client } = await boot({ baseUrl: url });
    expect(await failure(client.request(method, 'a', options))).toMatchObject({
      code: 'MX_HTTP_REQUEST',
      message: expect.stringContaining(words),
    });
    expect(seen).toEqual([]);
  });
});

it('throws for a status unless it is allowed, and keeps secrets out of the log', async () => {
  const { url } = await serve((res) =>
    res.writeHead(404, { 'content-type': 'application/json', 'x-a': 'b' }).end('{"a":"hunter2"}'),
  );
  const { client, logs, listen } = await boot(
    { baseUrl: `${url}/hunter2?k=hunter2`, headers: { 'x-k': 'hunter2' } },
    (r, api) => r.get('/', () => api().get('a/:id?q=hunter2', { params: { id: 'hunter2' } })),
  );
  const error = await failure(client.get('a'));
  expect(error).toBeInstanceOf(HttpClientError);
  expect([error.status, error.body, error.headers.get('x-a')]).toEqual([
    404,
    { a: 'hunter2' },
    'b',
  ]);
  expect((await client.get('a', { allow: [404] })).status).toBe(404);

  expect((await fetch(await listen())).status).toBe(500);
  expect(JSON.stringify(logs)).toContain('MX_HTTP_STATUS');
  expect(JSON.stringify(logs)).not.toContain('hunter2');
});
