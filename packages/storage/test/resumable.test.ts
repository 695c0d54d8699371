import { hash, randomBytes } from 'node:crypto';
import { statSync, utimesSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ForbiddenError, injectable, UnauthorizedError } from '@maxiter/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Disk, resumable } from '../src/index.ts';
import { boot, filesIn, folder, keysOf } from './harness.ts';
import { spawnServer, tusUpload } from './process.ts';

const pdf = (size) => Buffer.concat([Buffer.from('%PDF-1.7\n'), randomBytes(size - 9)]);
const headers = { user: 'ada' };
const CHUNK = { 'content-type': 'application/offset+octet-stream' };

function signedIn(ctx, next) {
  const { user, tenant } = ctx.request.headers;
  if (!user) throw new UnauthorizedError();
  Object.assign(ctx, { user: { id: user }, tenant });
  return next();
}

async function setUp(options) {
  const stored = vi.fn();
  @injectable()
  class Scans {
    constructor(private readonly disk: Disk) {}

    @resumable('/:box/scans')
    upload(_, ctx) {
      if (ctx.input.box === 'closed') throw new ForbiddenError();
      const rules = { types: ['application/pdf'], maxBytes: 500_000, folder: 'Scäns' };
      return this.disk.receive(ctx, rules, stored);
    }
  }
  const site = await boot({
    module: { controllers: { scans: Scans } },
    mount: { middleware: [signedIn] },
    ...options,
  });
  const endpoint = `${site.origin}/club/a/scans`;
  const tus = (method, url, more, body) =>
    site.ask(url, { method, body, headers: { 'tus-resumable': '1.0.0', ...headers, ...more } });
  const create = async (size) =>
    (await tus('POST', endpoint, { 'upload-length': size })).headers.get('location');
  const patch = (url, offset, body, more) =>
    tus('PATCH', url, { ...CHUNK, 'upload-offset': offset, ...more }, body);
  return { ...site, stored, endpoint, tus, create, patch };
}

it.each([
  ['in chunks', {}],
  ['with its first request', { uploadDataDuringCreation: true, chunkSize: Infinity }],
  ['by POST alone', { overridePatchMethod: true }],
  ['with its length told last', { uploadLengthDeferred: true }],
])('takes a file %s, and hands it over once', async (_, options) => {
  const { endpoint, disk, stored, root } = await setUp();
  const content = pdf(250_000);
  const metadata = { filename: '../Vertrag ü.exe', note: 'hello' };
  const { key, url } = await tusUpload(content, {
    endpoint,
    headers,
    metadata,
    chunkSize: 100_000,
    ...options,
  });
  expect(key).toMatch(/^Scäns\/[\da-f]{32}\.pdf$/);
  expect(hash('sha1', await disk.getBytes(key))).toBe(hash('sha1', content));
  expect(await tusUpload(content, { uploadUrl: url, headers })).toEqual({ key, url });
  expect(stored.mock.calls).toEqual([
    [{ key, name: 'Vertrag ü.exe', type: 'application/pdf', size: 250_000 }, metadata],
  ]);
  expect(filesIn(root).filter((path) => statSync(join(root, path)).size > 1000)).toHaveLength(1);
});

it('resumes where it stopped after the server is killed and started again', async () => {
  const root = folder();
  const first = await spawnServer(root);
  const content = pdf(3_000_000);
  const offsets = [];
  let restarted;
  const { key } = await tusUpload(content, {
    endpoint: `${first.origin}/tus`,
    chunkSize: 500_000,
    retryDelays: Array(200).fill(100),
    async onBeforeRequest(asked) {
      if (asked.getMethod() !== 'PATCH') return;
      offsets.push(Number(asked.getHeader('Upload-Offset')));
      if (offsets.length !== 3) return;
      await first.kill();
      restarted = spawnServer(root, { port: new URL(first.origin).port });
    },
  });
  expect(offsets.map((offset) => offset / 500_000)).toEqual([0, 1, 2, 2, 3, 4, 5]);
  const response = await fetch(`${(await restarted).origin}/raw/${key}`);
  expect(hash('sha1', await response.bytes())).toBe(hash('sha1', content));
});

it.each(['stalls', 'is cut'])('keeps the bytes of a request that %s', async (how) => {
  const { origin, create, disk, root } = await setUp();
  const content = pdf(50_000);
  const uploadUrl = origin + (await create(50_000));
  const half = request(uploadUrl, {
    method: 'PATCH',
    headers: {
      ...headers,
      ...CHUNK,
      'tus-resumable': '1.0.0',
      'upload-offset': 0,
      'content-length': 50_000,
    },
  });
  onTestFinished(() => void half.destroy());
  half.on('error', () => {}).write(content.subarray(0, 20_000));
  const sizes = () => filesIn(root).map((path) => statSync(join(root, path)).size);
  await vi.waitFor(() => expect(sizes()).toContain(20_000), 10_000);
  if (how === 'is cut') half.destroy();
  const chunks = [];
  const onChunkComplete = (size) => chunks.push(size);
  const { key } = await tusUpload(content, { uploadUrl, headers, onChunkComplete });
  expect(chunks).toEqual([30_000]);
  expect(await disk.getBytes(key)).toEqual(content);
});

it('passes the mount’s guards on every request, and belongs to whoever began it', async () => {
  const { endpoint, tus, create, patch, root } = await setUp();
  expect((await tus('POST', endpoint, { user: '', 'upload-length': 20 })).status).toBe(401);
  expect(filesIn(root)).toEqual([]);
  const url = await create(20);
  for (const [at, who, status] of [
    [url, { user: '' }, 401],
    [url, { user: 'bob' }, 404],
    [url, { tenant: 'acme' }, 404],
    [url.replace('/a/', '/b/'), {}, 404],
    [url.replace('club', 'guild'), {}, 404],
    [`${endpoint}/..%2Fdefault`, {}, 404],
    [endpoint, {}, 404],
  ]) {
    const answers = [
      await tus('HEAD', at, who),
      await patch(at, 0, 'x', who),
      await tus('DELETE', at, who),
    ];
    expect(answers.map((answer) => answer.status)).toEqual([status, status, status]);
  }
  expect((await tus('GET', url)).status).toBe(405);
  expect((await patch(url, 0, 'x', { origin: 'https://other.example' })).status).toBe(403);
  const own = await tus('HEAD', url);
  expect(own.headers.get('upload-offset')).toBe('0');
  expect(own.headers.get('access-control-allow-origin')).toBeNull();
  expect((await tus('OPTIONS', endpoint)).headers.get('tus-max-size')).toBe('500000');
  expect((await tus('DELETE', url)).status).toBe(204);
  expect(filesIn(root)).toEqual([]);
});

it('stores nothing of a request that a guard or the action refuses', async () => {
  const { endpoint, tus, root } = await setUp();
  const first = { ...CHUNK, 'upload-length': 2000 };
  const answers = [
    await tus('POST', endpoint, { ...first, user: '' }, pdf(1000)),
    await tus('POST', endpoint.replace('/a/', '/closed/'), first, pdf(1000)),
  ];
  expect([answers.map(({ status }) => status), filesIn(root)]).toEqual([[401, 403], []]);
});

it('lets a POST stand for another method, and no other request', async () => {
  const { tus, create, root } = await setUp();
  const url = await create(20);
  const as = (method, meant) => tus(method, url, { 'x-http-method-override': meant });
  expect((await as('POST', 'HEAD')).headers.get('upload-length')).toBe('20');
  expect((await as('POST', 'TRACE')).status).toBe(400);
  expect((await as('HEAD', 'DELETE')).status).toBe(200);
  expect(filesIn(root)).toHaveLength(2);
  expect((await as('POST', 'DELETE')).status).toBe(204);
  expect(filesIn(root)).toEqual([]);
});

it('shows another origin its own headers beside those that the mount exposes', async () => {
  const origin = 'https://app.example';
  const cors = { origins: [origin], expose: ['X-Total'] };
  const { endpoint, tus } = await setUp({ mount: { middleware: [signedIn], cors } });
  const answer = await tus('POST', endpoint, { origin, 'upload-length': 20 });
  expect(answer.headers.get('access-control-expose-headers').split(/, */)).toEqual(
    expect.arrayContaining(['X-Total', 'Location', 'Upload-Offset']),
  );
});

it('takes a length that is told last a second time, but no other', async () => {
  const { endpoint, tus, patch } = await setUp();
  const url = (await tus('POST', endpoint, { 'upload-defer-length': 1 })).headers.get('location');
  const content = pdf(20);
  await patch(url, 0, content.subarray(0, 10), { 'upload-length': 20 });
  expect((await patch(url, 10, content.subarray(10), { 'upload-length': 21 })).status).toBe(400);
  const last = await patch(url, 10, content.subarray(10), { 'upload-length': 20 });
  expect(last.headers.get('upload-key')).toMatch(/pdf$/);
});

it('gives one key to all requests that meet at the end of an upload', async () => {
  const { create, tus, patch, stored } = await setUp();
  const url = await create(20);
  const others = [];
  stored.mockImplementation(() => {
    for (let i = 0; i < 10; i++) others.push(tus('HEAD', url), patch(url, 20, ''));
    return setTimeout(20);
  });
  const key = (await patch(url, 0, pdf(20))).headers.get('upload-key');
  const keys = (await Promise.all(others)).map((answer) => answer.headers.get('upload-key'));
  expect(keys).toEqual(Array(20).fill(key));
  expect(stored).toHaveBeenCalledOnce();
});

it('refuses too large a file at once, and the wrong content at the end', async () => {
  const { endpoint, tus, create, patch, stored, root } = await setUp();
  expect((await tus('POST', endpoint, { 'upload-length': 500_001 })).status).toBe(413);
  const url = await create(8);
  expect((await patch(url, 0, 'more than eight')).status).toBe(413);
  expect((await patch(url, 4, 'skip')).status).toBe(409);
  const refused = await patch(url, 0, '<script>');
  expect([refused.status, (await refused.json()).detail]).toEqual([
    422,
    expect.stringContaining('must be PDF'),
  ]);
  expect((await tus('POST', endpoint, { 'upload-length': 0 })).status).toBe(422);
  expect(stored).not.toHaveBeenCalled();
  expect(filesIn(root)).toEqual([]);
});

it('hands a whole file over again after a failure, without its bytes being sent again', async () => {
  const { endpoint, stored, disk, logs } = await setUp();
  stored.mockRejectedValueOnce(new Error('The database is away'));
  const methods = [];
  const { key } = await tusUpload(pdf(1000), {
    endpoint,
    headers,
    retryDelays: [0],
    onAfterResponse: (asked, answer) =>
      void methods.push(`${asked.getMethod()} ${answer.getStatus()}`),
  });
  expect(methods).toEqual(['POST 201', 'PATCH 500', 'HEAD 200']);
  expect(stored.mock.calls.map(([file]) => file.key)).toEqual([key, key]);
  expect(await keysOf(disk)).toEqual([key]);
  expect(logs).toHaveLength(1);
});

it('lets an upload expire, and sweeps it away', async () => {
  const { create, tus, root } = await setUp();
  const url = await create(20);
  const old = filesIn(root);
  for (const path of old) utimesSync(join(root, path), 1, 1);
  vi.setSystemTime(Date.now() + 86_400_001);
  onTestFinished(() => vi.useRealTimers());
  expect((await tus('HEAD', url)).status).toBe(410);
  await create(20);
  expect([old.length, filesIn(root).filter((path) => old.includes(path))]).toEqual([2, []]);
});
