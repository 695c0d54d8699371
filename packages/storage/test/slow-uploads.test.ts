import { hash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { request } from 'node:https';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { injectable, UnauthorizedError } from '@maxiter/core';
import { DefaultHttpStack } from 'tus-js-client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Disk, resumable } from '../src/index.ts';
import { boot, filesIn, folder } from './harness.ts';
import { tusUpload } from './process.ts';
import { nginx, TEST_NGINX } from './servers.ts';

const film = (size) => randomBytes(size).fill(1, 0, 16);

@injectable()
class Films {
  constructor(private readonly disk: Disk) {}

  @resumable('/films')
  upload(_, ctx) {
    if (ctx.request.headers.user === 'nobody') throw new UnauthorizedError();
    return this.disk.receive(ctx, { types: ['*/*'], maxBytes: 50_000_000 }, () => {});
  }
}

const site = (options) =>
  boot({
    module: { controllers: { films: Films } },
    mount: { at: '/' },
    env: { TRUST_PROXY: 'loopback' },
    ...options,
  });

/** A line to `origin` on which what the client sends passes through `carry`. */
async function line(origin, carry) {
  const { protocol, port } = new URL(origin);
  const sockets = [];
  const server = createServer((client) => {
    const far = connect(Number(port), '127.0.0.1');
    for (const socket of [client, far]) sockets.push(socket.on('error', () => {}));
    far.on('close', () => client.end()).pipe(client);
    pipeline(client, carry, far).catch(() => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `${protocol}//127.0.0.1:${server.address().port}`;
}

async function* slowly(chunks) {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += 10_000) {
      yield chunk.subarray(at, at + 10_000);
      await setTimeout(20);
    }
  }
}

/** Uploads as tus-js-client does by default, all in one PATCH. Gives the requests that it made. */
async function upload({ disk }, origin, content, { ca, ...options }) {
  const asked = [];
  const { key, url } = await tusUpload(content, {
    endpoint: `${origin}/films`,
    httpStack: new DefaultHttpStack({ ca }),
    retryDelays: [0, 100, 300, 500],
    onBeforeRequest: (each) =>
      void asked.push([each.getMethod(), Number(each.getHeader('Upload-Offset') ?? 0)]),
    ...options,
  });
  expect(hash('sha1', await disk.getBytes(key))).toBe(hash('sha1', content));
  return { url, asked, offsets: asked.filter(([m]) => m === 'PATCH').map(([, at]) => at) };
}

it.each([
  ['directly', (origin) => ({ origin })],
  ...(TEST_NGINX ? [['through nginx', nginx]] : []),
])('takes a file for longer than one request may last, %s', async (_, front) => {
  const app = await site({ http: { receiveTimeoutMs: 500 } });
  const { origin, ca } = await front(app.origin);
  const { offsets } = await upload(app, await line(origin, slowly), film(600_000), { ca });
  expect(offsets.at(-1)).toBeGreaterThan(0);
  expect(app.logs).toEqual([]);
});

describe.runIf(TEST_NGINX)('behind the manual’s nginx', () => {
  it('takes a file above the limit of other requests, and all its parts in one process', async () => {
    const [first, second] = [await site(), await site()];
    const { origin, ca } = await nginx(first.origin, second.origin);
    const options = { ca, chunkSize: 12_000_000, overridePatchMethod: true, retryDelays: [] };
    const { url, asked } = await upload(first, origin, film(25_000_000), options);
    expect(url).toMatch(new RegExp(`^${origin}/films/\\w+$`));
    expect([asked.length, filesIn(second.root)]).toEqual([4, []]);
  });

  it('keeps the bytes of a PATCH that breaks, and resumes with long metadata', async () => {
    const root = folder();
    const app = await site({ root });
    const { origin, ca } = await nginx(app.origin);
    const stored = () => Math.max(...filesIn(root).map((path) => statSync(join(root, path)).size));
    let sent = 0;
    async function* breaking(chunks) {
      for await (const chunk of chunks) {
        yield chunk;
        if (sent > 1_000_000 || (sent += chunk.length) <= 1_000_000) continue;
        await vi.waitFor(() => expect(stored()).toBeGreaterThan(900_000), 5000);
        throw new Error('The line broke');
      }
    }
    const options = { ca, metadata: { description: 'x'.repeat(5000) } };
    const { offsets } = await upload(app, await line(origin, breaking), film(3_000_000), options);
    expect(offsets).toEqual([0, expect.toSatisfy((offset) => offset > 900_000)]);
    expect(app.logs).toEqual([]);
  });

  it.each([
    ['/films', 401],
    ['/elsewhere', 404],
  ])('lets the app refuse a body for %s before it has come', async (path, status) => {
    const app = await site();
    const { origin, ca } = await nginx(app.origin);
    const headers = { user: 'nobody', 'content-type': 'a/b', 'content-length': 10_000_000 };
    const asking = request(origin + path, { method: 'POST', ca, headers }).on('error', () => {});
    onTestFinished(() => void asking.destroy());
    asking.write('the first bytes');
    expect((await once(asking, 'response'))[0].statusCode).toBe(status);
  });
});
