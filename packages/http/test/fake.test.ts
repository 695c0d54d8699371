import { expect, it } from 'vitest';
import { FakeHttp } from '../src/index.ts';
import { boot, failure, serve } from './harness.ts';

async function faked() {
  const { url, seen } = await serve();
  const { app, client } = await boot({ baseUrl: `${url}/v1`, token: 't', live: undefined });
  return { client, seen, fake: app.resolve(FakeHttp, 'api') };
}

it('answers in place of the service, and records what was sent', async () => {
  const { client, fake, seen } = await faked();
  fake
    .on('GET', 'users/*', { id: 1 })
    .on('GET', 'users/me', 'me')
    .on('post', '/users', async (request) => Response.json(await request.json(), { status: 201 }));
  expect(await client.get('users/7?a=1').json()).toEqual({ id: 1 });
  expect(await client.get('users/me').text()).toBe('me');
  expect(await client.post('users', { json: { a: 1 } }).json()).toEqual({ a: 1 });
  expect(fake.requests[0].headers.get('authorization')).toBe('Bearer t');
  expect(await fake.requests[2].json()).toEqual({ a: 1 });

  fake.clear();
  expect(fake.requests).toEqual([]);
  expect(await failure(client.get('users/7'))).toMatchObject({
    code: 'MX_HTTP_FAKE',
    message: expect.stringContaining('GET users/7'),
  });
  expect(seen).toEqual([]);
});

it('plays faults in turn, through the real retries and time-out', async () => {
  const { client, fake } = await faked();
  const busy = new Response('Busy', { status: 503, headers: { 'retry-after': '9' } });
  fake.on('GET', 'a', Response.error(), busy, new Response('up'));
  expect([await client.get('a').text(), await client.get('a').text()]).toEqual(['up', 'up']);
  expect(fake.requests).toHaveLength(4);
  fake.on('GET', 'slow', () => new Promise(() => {}));
  expect((await failure(client.get('slow', { timeoutMs: 20 }))).code).toBe('MX_HTTP_TIMEOUT');
});

it('refuses to be used while requests are real', async () => {
  const { app } = await boot({ baseUrl: (await serve()).url });
  expect(() => app.resolve(FakeHttp).requests).toThrow('makes real requests');
  expect(() => app.resolve(FakeHttp).on('GET', 'a', '')).toThrow('makes real requests');
});
