import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { Agent, getGlobalDispatcher, MockAgent, setGlobalDispatcher } from 'undici';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { boot, failure, patiently, serve } from './harness.ts';

function dispatchBy(agent) {
  const before = getGlobalDispatcher();
  setGlobalDispatcher(agent);
  onTestFinished(() => setGlobalDispatcher(before));
}

it('goes through the dispatcher that the app has given the process', async () => {
  const { url } = await serve();
  const agent = new MockAgent();
  agent.get(url).intercept({ method: 'POST', path: '/a', body: 'hi' }).reply(200, 'mocked');
  dispatchBy(agent);
  const { client } = await boot({ baseUrl: url });
  expect(await client.post('a', { body: 'hi' }).text()).toBe('mocked');
});

describe('redirects', () => {
  it.each([
    [Buffer.from('/größe?q=日').toString('latin1'), '/gr%C3%B6%C3%9Fe?q=%E6%97%A5'],
    ['/gr%C3%B6', '/gr%C3%B6'],
    ['/gr\xf6', '/gr%F6'],
  ])('encodes the bytes of a Location once (%#)', async (location, path) => {
    const { url, seen } = await serve((res, _, count) =>
      (count === 1 ? res.writeHead(302, { location }) : res).end(),
    );
    await (await boot({ baseUrl: url })).client.get('a');
    expect(seen[1].url).toBe(path);
  });

  it('takes a range to another origin only with its condition', async () => {
    const other = await serve();
    const { url } = await serve((res) => res.writeHead(302, { location: other.url }).end());
    const headers = { range: 'bytes=5-', 'if-range': '"v1"' };
    await (await boot({ baseUrl: url })).client.get('a', { headers });
    expect(other.seen[0].headers).toMatchObject(headers);
  });
});

describe('retries', () => {
  const flaky = (failures, status = 503, headers = {}) =>
    serve((res, _, count) => (count > failures ? res : res.writeHead(status, headers)).end('ok'));

  it.each([
    ['GET', {}, 503, 3],
    ['DELETE', {}, 429, 3],
    ['GET', { retries: 0 }, 503, 1],
    ['GET', {}, 400, 1],
    ['POST', {}, 503, 1],
    ['PATCH', {}, 429, 1],
    ['POST', { idempotent: true }, 503, 3],
    ['GET', { idempotent: false }, 503, 1],
    ['PUT', { body: Readable.from(['a']), idempotent: true }, 503, 1],
  ])('case %#: %s', async (method, options, status, attempts) => {
    const { url, seen } = await flaky(9, status);
    const { client } = await boot({ baseUrl: url });
    expect(await failure(client.request(method, 'a', options))).toMatchObject({ status });
    expect(seen).toHaveLength(attempts);
  });

  it('sends the body again, after ever longer waits', async () => {
    const { url, seen } = await flaky(2);
    const { client } = await boot({ baseUrl: url, retryDelayMs: 100 });
    expect(await client.put('a', { body: new Blob(['data']) }).text()).toBe('ok');
    expect(seen.map(({ body }) => body)).toEqual(['data', 'data', 'data']);
    expect(seen[1].at - seen[0].at).toBeGreaterThan(45);
    expect(seen[2].at - seen[1].at).toBeGreaterThan(95);
  });

  it('waits as long as Retry-After says', async () => {
    const { url, seen } = await flaky(1, 429, { 'retry-after': '1' });
    const { client } = await boot({ baseUrl: url });
    expect(await client.get('a').text()).toBe('ok');
    expect(seen[1].at - seen[0].at).toBeGreaterThan(950);
  });

  it.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])(
    'gives up at once when Retry-After is too far off (%#)',
    async (after) => {
      const { url, seen } = await flaky(1, 429, { 'retry-after': after });
      const { client } = await boot({ baseUrl: url });
      expect((await failure(client.get('a'))).headers.get('retry-after')).toBe(after);
      expect(seen).toHaveLength(1);
    },
  );

  const inAnHour = String(Math.round(Date.now() / 1000) + 3600);
  it.each([
    [502, { 'x-ratelimit-reset': inAnHour }, 2],
    [503, { 'ratelimit-reset': '3600' }, 2],
    [429, { 'x-ratelimit-reset': inAnHour }, 1],
    [429, { 'ratelimit-reset': '3600' }, 1],
    [429, { 'x-ratelimit-reset': '1700000000' }, 2],
    [429, { 'x-ratelimit-reset': '1700000000000' }, 2],
    [429, { 'x-ratelimit-reset': inAnHour, 'retry-after': '0' }, 2],
    [503, { 'retry-after': 'soon 2099' }, 2],
  ])('waits for a rate limit only once it is reached (%#)', async (status, headers, attempts) => {
    const { url, seen } = await flaky(1, status, headers);
    const { client } = await boot({ baseUrl: url, maxRetryDelayMs: 600_000 });
    await client.get('a').catch(() => {});
    expect(seen).toHaveLength(attempts);
  });

  it('reads a date without a zone as GMT', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => void vi.unstubAllEnvs());
    const [day, date, month, year, time] = new Date(Date.now() + 3_600_000)
      .toUTCString()
      .split(/,? /);
    const after = `${day} ${month} ${date} ${time} ${year}`;
    const { url } = await flaky(1, 503, { 'retry-after': after });
    const { client } = await boot({ baseUrl: url });
    expect((await failure(client.get('a'))).status).toBe(503);
  });

  it('repeats a GET whose connection is lost, and not a POST', async () => {
    const { url, seen } = await serve((res, _, count) =>
      count === 2 ? res.end('ok') : res.destroy(),
    );
    const { client } = await boot({ baseUrl: url });
    expect(await client.get('a').text()).toBe('ok');
    expect((await failure(client.post('a'))).code).toBe('MX_HTTP_NETWORK');
    expect(seen.map(({ method }) => method)).toEqual(['GET', 'GET', 'POST']);
  });

  it('names the cause when the service is down', async () => {
    const { url, stop } = await serve();
    const { client } = await boot({ baseUrl: url });
    await stop();
    expect((await failure(client.get('a'))).message).toContain('ECONNREFUSED');
  });
});

describe('limits', () => {
  it.each([
    ['headers', () => {}],
    ['body', (res) => res.write('{')],
  ])('gives up on the %s in time, and hangs up', async (_, answer) => {
    const { url, seen } = await serve(answer);
    const { client } = await boot({ baseUrl: url, timeoutMs: 200 });
    expect((await failure(client.get('a').json())).code).toBe('MX_HTTP_TIMEOUT');
    await vi.waitFor(() => expect(seen).toMatchObject([{ closed: true }]), patiently);
  });

  it('reads maxBytes and not one more, unless it streams', async () => {
    const { url } = await serve((res) => res.end('x'.repeat(101)));
    const { client } = await boot({ baseUrl: url, maxBytes: 100 });
    expect((await failure(client.get('a').text())).code).toBe('MX_HTTP_TOO_LARGE');
    expect(await client.get('a', { maxBytes: 101 }).bytes()).toHaveLength(101);
    expect(await (await client.get('a')).text()).toHaveLength(101);
  });

  it('waits for timeoutMs, where fetch alone would give up sooner', async () => {
    dispatchBy(new Agent({ headersTimeout: 1, bodyTimeout: 1 }));
    const open = [];
    const { url, seen } = await serve((res, req) => {
      if (req.url.endsWith('body')) res.write('a');
      open.push(res);
    });
    const { client } = await boot({ baseUrl: url, timeoutMs: 600_000 });
    const texts = Promise.all(['headers', 'body'].map((path) => client.get(path).text()));
    await vi.waitFor(() => expect(seen).toHaveLength(2), patiently);
    expect((await failure(fetch(url))).cause.code).toBe('UND_ERR_HEADERS_TIMEOUT');
    for (const res of open) res.end('b');
    expect([await texts, seen.length]).toEqual([['b', 'ab'], 3]);
  });

  const packed = (status, text) =>
    serve((res) =>
      res
        .writeHead(status, { 'content-encoding': 'gzip', 'content-type': 'application/json' })
        .end(gzipSync(text)),
    );

  it('does not parse a few packed kilobytes into millions of objects', async () => {
    const list = `[${'{},'.repeat(1_100_000)}0]`;
    const get = async (status, text, options) =>
      (await boot({ baseUrl: (await packed(status, text)).url })).client.get('a', options).json();
    expect((await failure(get(200, list))).code).toBe('MX_HTTP_TOO_LARGE');
    expect((await get(200, list, { maxBytes: 12_000_000 })).length).toBe(1_100_001);
    expect((await get(200, JSON.stringify(`"${list}`))).length).toBe(list.length + 1);
    const refusal = await failure(get(999, list));
    expect([refusal.status, typeof refusal.body]).toEqual([999, 'undefined']);
  });

  it('passes a packed answer on in a form that a client can read', async () => {
    const { url } = await packed(200, '"hello"');
    const { listen } = await boot({ baseUrl: url }, (r, api) => r.get('/', () => api().get('a')));
    expect(await (await fetch(await listen())).json()).toBe('hello');
  });

  it('does not take a body that breaks off for a whole one', async () => {
    const { url } = await serve((res) => res.write('half', () => res.destroy()));
    const { client } = await boot({ baseUrl: url });
    expect((await failure(client.get('a').text())).code).toBe('MX_HTTP_NETWORK');
  });
});

describe('streams', () => {
  it('sends each chunk before the next exists', async () => {
    const arrived = Promise.withResolvers();
    const { url } = await serve(
      (res, req) => {
        let text = '';
        req.on('data', (chunk) => arrived.resolve((text += chunk))).on('end', () => res.end(text));
      },
      { early: true },
    );
    async function* body() {
      yield 'a';
      yield Buffer.from(`+${await arrived.promise}`);
    }
    const { client } = await boot({ baseUrl: url });
    expect(await client.post('a', { body: body() }).text()).toBe('a+a');
  });

  it('passes a request’s body on, and the answer back as it comes', async () => {
    let answer;
    const { url, seen } = await serve((res) => (answer = res).write('first'));
    const { listen } = await boot({ baseUrl: url }, (r, api) =>
      r.post('/', { body: 'stream' }, (_, ctx) => api().put('a', { body: ctx.request.body })),
    );
    const { body } = await fetch(await listen(), { method: 'POST', body: 'upload' });
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toBe('first');
    answer.end('last');
    expect((await reader.read()).value).toBe('last');
    expect(seen[0].body).toBe('upload');
  });
});

describe('the running request', () => {
  it.each([true, false])('has its id passed on: %s', async (requestId) => {
    const { url, seen } = await serve();
    const { listen } = await boot({ baseUrl: url, requestId }, (r, api) =>
      r.get('/', async (_, ctx) => (await api().get('a').text()) && ctx.requestId),
    );
    const origin = await listen();
    const ids = await Promise.all([1, 2].map(async () => (await fetch(origin)).text()));
    expect(new Set(seen.map(({ headers }) => headers['x-request-id']))).toEqual(
      new Set(requestId ? ids : [undefined]),
    );
  });

  it.each([
    ['an answer', () => {}],
    ['a body', (res) => res.write('a')],
    ['a retry', (res) => res.writeHead(503, { 'retry-after': '50' }).end()],
  ])('ends the wait for %s when its client leaves', async (_, answer) => {
    const { url, seen } = await serve(answer);
    const ended = Promise.withResolvers();
    const config = { baseUrl: url, timeoutMs: 60_000, maxRetryDelayMs: 60_000 };
    const { listen } = await boot(config, (r, api) =>
      r.get('/', () => api().get('a').text().catch(ended.resolve)),
    );
    const leave = new AbortController();
    fetch(await listen(), { signal: leave.signal }).catch(() => {});
    await vi.waitFor(() => expect(seen).toHaveLength(1), patiently);
    leave.abort();
    expect((await ended.promise).message).toBe('The client left.');
    await vi.waitFor(() => expect(seen).toMatchObject([{ closed: true }]), patiently);
  });

  it('also obeys a signal of the caller’s', async () => {
    const own = new AbortController();
    const { url } = await serve(() => own.abort(new Error('Enough')));
    const { client } = await boot({ baseUrl: url });
    expect((await failure(client.get('a', { signal: own.signal }))).message).toBe('Enough');
  });
});
