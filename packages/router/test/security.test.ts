import { describe, expect, it } from 'vitest';
import { createServer, UnauthorizedError } from '../src/index.ts';
import { asForm, asMultipart, serve } from './harness.ts';

describe('security headers', () => {
  it('are on answers and errors, and can be changed', async () => {
    const { ask } = await serve((r) => r.get('/', () => ''), {
      http: { securityHeaders: { 'X-Frame-Options': false, 'x-own': '1' } },
    });
    for (const { headers } of [await ask('/'), await ask('/nothing')]) {
      const names = [
        'x-content-type-options',
        'x-own',
        'x-frame-options',
        'strict-transport-security',
      ];
      expect(names.map((name) => headers.get(name))).toEqual(['nosniff', '1', null, null]);
    }
  });
});

describe('forwarded headers', () => {
  const headers = {
    'x-forwarded-for': '203.0.113.9',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'shop.example',
    'x-forwarded-prefix': '/shop/',
  };
  const routes = (r) =>
    r.get(
      '/',
      { name: 'home' },
      (_, ctx) => (ctx.setCookie('a', 'b'), [ctx.request.ip, ctx.baseUrl, ctx.url('home')]),
    );

  it.each([undefined, '10.0.0.0/8'])(
    'are ignored when the trusted proxy is %s',
    async (trustProxy) => {
      const { ask, origin } = await serve(routes, { http: { trustProxy } });
      const response = await ask('/', { headers });
      expect(await response.json()).toEqual(['127.0.0.1', origin, '/']);
      expect(response.headers.get('set-cookie')).not.toContain('Secure');
    },
  );

  it('are honoured from a trusted TLS proxy, and cookies become secure', async () => {
    const { ask, json } = await serve(routes, { http: { trustProxy: '10.0.0.1, loopback' } });
    const response = await ask('/', { headers });
    expect(await response.json()).toEqual(['203.0.113.9', 'https://shop.example/shop', '/shop/']);
    expect(response.headers.get('set-cookie')).toBe(
      'a=b; Path=/shop; HttpOnly; Secure; SameSite=Lax',
    );
    expect(response.headers.get('strict-transport-security')).toContain('max-age');
    expect((await json('/', { headers: { 'x-forwarded-prefix': '//other.example' } }))[2]).toBe(
      '/',
    );
  });
});

describe('cross-site requests', () => {
  const routes = (r) => {
    r.any('/', () => 'done');
    r.post('/hook', { crossSite: true }, () => 'done');
    r.del('/hook', () => 'deleted');
  };
  const foreign = { origin: 'https://other.example' };

  it.each([
    ['no browser headers', {}, {}, 200],
    [
      'a rewritten Host, by Sec-Fetch-Site',
      {},
      { origin: 'https://shop.example', 'sec-fetch-site': 'same-origin' },
      200,
    ],
    [
      'a rewritten Host, by APP_URL',
      { url: 'http://shop.example' },
      { origin: 'http://shop.example' },
      200,
    ],
    [
      'a rewritten Host, by a trusted proxy',
      { trustProxy: 'loopback' },
      { origin: 'http://shop.example', 'x-forwarded-host': 'shop.example' },
      200,
    ],
    [
      'the same from an untrusted peer',
      {},
      { origin: 'http://shop.example', 'x-forwarded-host': 'shop.example' },
      403,
    ],
    ['a foreign Origin', {}, foreign, 403],
    ['a hidden Origin', {}, { origin: 'null' }, 403],
    ['cross-site', {}, { 'sec-fetch-site': 'cross-site' }, 403],
    [
      'a sibling domain',
      {},
      { origin: 'https://blog.shop.example', 'sec-fetch-site': 'same-site' },
      403,
    ],
  ])('with %s', async (_, http, headers, expected) => {
    const { status } = await serve(routes, { http });
    const inits = [
      asForm('a=1', headers),
      asMultipart([['a', '1']], headers),
      { method: 'DELETE', headers },
    ];
    expect(await Promise.all(inits.map((init) => status('/', init)))).toEqual(
      Array(3).fill(expected),
    );
  });

  it('pass for the own origin, for safe methods and for a webhook, but not through it', async () => {
    const { status, origin } = await serve(routes);
    expect(await status('/', asForm('', { origin }))).toBe(200);
    expect(await status('/', { headers: foreign })).toBe(200);
    expect(await status('/hook', asForm('a=1', foreign))).toBe(200);
    expect(await status('/hook', asForm('_method=DELETE', foreign))).toBe(403);
  });
});

describe('CORS', () => {
  const routes = (r) => {
    r.put('/open', () => 'done');
    r.put(
      '/guarded',
      { middleware: [() => Promise.reject(new UnauthorizedError())] },
      () => 'done',
    );
  };
  const origin = 'https://app.example';
  const preflight = (from) => ({
    method: 'OPTIONS',
    headers: {
      origin: from,
      'access-control-request-method': 'PUT',
      'access-control-request-headers': 'authorization',
    },
  });
  const allowed = (response) => [
    response.status,
    response.headers.get('access-control-allow-origin'),
  ];

  it('is closed until configured', async () => {
    const { ask } = await serve(routes);
    expect(allowed(await ask('/open', preflight(origin)))).toEqual([204, null]);
  });

  it('opens to the listed origins alone, for errors too', async () => {
    const { ask } = await serve(routes, {
      cors: { origins: ['https://App.example/'], credentials: true },
    });
    const asked = await ask('/guarded', preflight(origin));
    expect(Object.fromEntries(asked.headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': 'PUT',
      'access-control-allow-headers': 'authorization',
      'access-control-allow-credentials': 'true',
      vary: expect.stringContaining('Origin'),
    });
    const put = (path, from) =>
      ask(path, { method: 'PUT', headers: { origin: from, 'sec-fetch-site': 'cross-site' } });
    const answers = [
      await put('/open', origin),
      await put('/guarded', origin),
      await put('/open', 'https://other.example'),
    ];
    expect(answers.map(allowed)).toEqual([
      [200, origin],
      [401, origin],
      [403, null],
    ]);
  });

  it('with any origin still refuses a cross-site request that carries cookies', async () => {
    const { ask } = await serve(routes, { cors: { origins: '*' } });
    const put = async (headers) =>
      allowed(await ask('/open', { method: 'PUT', headers: { origin, ...headers } }));
    expect([await put({}), await put({ cookie: 'session=1' })]).toEqual([
      [200, '*'],
      [403, '*'],
    ]);
    await expect(createServer({ cors: { origins: '*', credentials: true } })).rejects.toThrow(
      'lets any origin send cookies',
    );
  });
});

it('cuts off a client that does not finish its request', async () => {
  const { raw } = await serve((r) => r.post('/', () => 'done'), {
    http: { receiveTimeoutMs: 100 },
  });
  expect(
    await raw('POST /', { 'content-type': 'application/json', 'content-length': 10 }, '{'),
  ).toMatch(/^HTTP\/1.1 408/);
});
