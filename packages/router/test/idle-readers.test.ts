import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { serve } from './harness.ts';

const LARGE = 64 * 2 ** 20;
const REQUEST = 'GET / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n';
const large = (r) => r.get('/', () => Buffer.alloc(LARGE));

it('cuts off a client that does not read its answer', async () => {
  const { server, open } = await serve(large, { http: { receiveTimeoutMs: 300 } });
  const client = open().on('error', () => {});
  client.write(REQUEST);
  const [request] = await once(server.server, 'request');
  await once(request.socket, 'close');
  expect(client.bytesRead).toBeLessThan(LARGE);
  client.destroy();
});

it('lets a client take longer than that, as long as it reads', async () => {
  const { open } = await serve(large, { http: { receiveTimeoutMs: 500 } });
  const client = open();
  client.write(REQUEST);
  let size = 0;
  for await (const chunk of client) {
    size += chunk.length;
    await sleep(2);
  }
  expect(size).toBeGreaterThan(LARGE);
});

it('does not count the time in which there is nothing to read', async () => {
  const { text } = await serve((r) => r.get('/', () => sleep(1000, 'late')), {
    http: { receiveTimeoutMs: 300 },
  });
  expect(await text('/')).toBe('late');
});

it('closes though a client has connected and says nothing, and answers one that is late', async () => {
  const { server, open } = await serve((r) => r.get('/', () => 'late'));
  const silent = open().resume();
  await once(server.server, 'connection');
  const late = open();
  await once(server.server, 'connection');
  const closed = Promise.all([server.close(), once(silent, 'close')]);
  await sleep(60);
  late.write(REQUEST);
  expect(String(await late.toArray())).toMatch(/^HTTP.1.1 200[^]*late$/);
  await closed;
});
