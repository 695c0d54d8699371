import { get as rawGet } from 'node:http';
import { defineModule, get, injectable, UnauthorizedError, Views, view } from '@maxiter/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Disk } from '../src/index.ts';
import { boot, codeOf, folder } from './harness.ts';

@injectable()
class Files {
  constructor(private readonly disk: Disk) {}

  @get('/show/*key')
  show({ key }) {
    return this.disk.send(key);
  }

  @get('/save/*key')
  save({ key }) {
    return this.disk.download(key, 'Übersicht "1".txt');
  }

  @get('/quote')
  async quote(_, ctx) {
    return (await ctx.call('files.show', { key: 'a.txt' })).text();
  }

  @get('/page')
  page() {
    return view('page');
  }
}
const module = { controllers: { files: Files } };

it('answers ranges, HEAD and conditions', async () => {
  const { disk, ask } = await boot({ module });
  await disk.put('a.txt', '0123456789');
  const { headers } = await ask('/club/show/a.txt', { method: 'HEAD' });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-length': '10',
    'content-type': 'text/plain; charset=utf-8',
    'cache-control': 'private, no-cache',
  });
  const etag = headers.get('etag');
  for (const [asked, status, body, range = null] of [
    [{ range: 'bytes=7-' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=-2' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=8-99', 'if-range': etag }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=8-', 'if-range': '"other"' }, 200, '0123456789'],
    [{ range: 'bytes=0-1,4-5' }, 200, '0123456789'],
    [{ range: 'bytes=10-' }, 416, expect.any(String), 'bytes */10'],
    [{ 'if-none-match': etag }, 304, ''],
  ]) {
    const got = await ask('/club/show/a.txt', { headers: asked });
    expect([got.status, await got.text(), got.headers.get('content-range')]).toEqual([
      status,
      body,
      range,
    ]);
  }
  const quote = await ask('/club/quote', { headers: { range: 'bytes=0-1' } });
  expect(await quote.text()).toBe('0123456789');
});

it('sends a download under its name, and a missing or impossible key as 404', async () => {
  const { disk, ask, logs } = await boot({ module });
  await disk.put('a.txt', '');
  const saved = await ask('/club/save/a.txt');
  expect(saved.headers.get('content-disposition')).toMatch(
    /^attachment;.*%C3%9Cbersicht%20%221%22.txt/,
  );
  expect(await saved.text()).toBe('');
  for (const path of ['/club/save/b.txt', '/club/show/..%2Fguild%2Fa', '/guild/show/a.txt']) {
    expect((await ask(path)).status).toBe(404);
  }
  expect(logs).toEqual([]);
});

it('never serves a file as active content', async () => {
  const { disk, ask } = await boot();
  for (const extension of [
    'html',
    'HTM',
    'xhtml',
    'svg',
    'xml',
    'xsl',
    'js',
    'mjs',
    'css',
    'wasm',
    'mht',
    'what',
  ]) {
    const key = `public/a.${extension}`;
    await disk.put(key, '<script>alert(1)</script>');
    for (const url of [disk.url(key), disk.signedUrl(key, { download: 'a.html' })]) {
      expect(Object.fromEntries((await ask(url)).headers)).toMatchObject({
        'content-type': 'application/octet-stream',
        'content-disposition': expect.stringMatching(/^attachment/),
        'content-security-policy': 'sandbox',
        'x-content-type-options': 'nosniff',
      });
    }
  }
  await disk.put('public/a.pdf', '%PDF-1.7');
  const { headers } = await ask(disk.url('public/a.pdf'));
  expect(headers.get('content-disposition')).toBeNull();
  expect(headers.get('cache-control')).toBe('private, max-age=3600');
});

it('gives a private file to no public URL', async () => {
  const { disk, origin } = await boot();
  await disk.put('a.txt', 'secret');
  await disk.put('public/b.txt', 'open');
  expect(await codeOf(() => disk.url('a.txt'))).toBe('MX_STORAGE_PRIVATE');
  // fetch would resolve the dots before it sends.
  const statusOf = (path) =>
    new Promise((done) => rawGet(origin, { path }, (answer) => done(answer.resume().statusCode)));
  expect(await statusOf('/files/public/default/club/b.txt')).toBe(200);
  for (const path of [
    'club/a.txt',
    '../private/club/a.txt',
    '%2e%2e%2fprivate/club/a.txt',
    'club',
    '',
  ]) {
    expect(await statusOf(`/files/public/default/${path}`)).toBe(404);
  }
  expect(await statusOf('/files/public/tape/club/b.txt')).toBe(404);
  expect(await statusOf('/files/signed/default/private/club/a.txt')).toBe(403);
});

it('refuses a signed URL that is changed or has expired', async () => {
  const { disk, other, ask } = await boot();
  await Promise.all([disk.put('a.txt', 'a'), disk.put('b.txt', 'b'), other.put('a.txt', 'c')]);
  const url = disk.signedUrl('a.txt', { download: true });
  const lasting = disk.signedUrl('a.txt', { expiresInMs: Infinity });
  expect((await ask(url)).headers.get('content-disposition')).toMatch(
    /^attachment; filename="?a.txt/,
  );
  for (const changed of [
    url.replace('a.txt', 'b.txt'),
    url.replace('club', 'guild'),
    `${url}&width=9`,
  ]) {
    expect((await ask(changed)).status).toBe(403);
  }
  vi.setSystemTime(Date.now() + 1_800_001);
  onTestFinished(() => vi.useRealTimers());
  expect((await ask(url)).status).toBe(403);
  expect((await ask(lasting)).headers.get('cache-control')).toBe('private, no-cache');
  expect(await codeOf(() => disk.signedUrl('a.txt', { expiresInMs: NaN }))).toBe(
    'MX_STORAGE_OPTIONS',
  );
  expect(await codeOf(() => disk.signedUrl('a.txt', { expiresIn: 5 }))).toBe('MX_STORAGE_OPTIONS');
});

it('makes URLs in views, under the mount, the base path and APP_URL', async () => {
  const root = folder({ 'views/page.eta': "<%= fileUrl('public/a.txt') %>" });
  const { app, disk, ask } = await boot({
    module: { ...module, root },
    storageMount: { at: '/media' },
    env: { APP_URL: 'https://example.com/shop', TRUST_PROXY: 'loopback' },
  });
  await disk.put('public/a.txt', 'a');
  const path = '/media/files/public/default/club/a.txt';
  const page = async (at, headers) => (await ask(`${at}/page`, { headers })).text();
  expect(await page('/club')).toBe(`/shop${path}`);
  expect(await page('/guild')).toBe(`/shop${path.replace('club', 'guild')}`);
  expect(await page('/club', { 'x-forwarded-prefix': '/proxied' })).toBe(`/proxied${path}`);
  const mail = await app.resolve(Views, 'club').render('page', {}, { absoluteUrls: true });
  expect(mail).toBe(`https://example.com/shop${path}`);
  const signed = disk.signedUrl('public/a.txt', { absolute: true });
  expect(await (await ask(signed.replace('https://example.com', ''))).text()).toBe('a');
});

it('makes URLs during the request of an instance that does not import it', async () => {
  const routes = (r) => r.get('/url', () => disk.signedUrl('a.txt'));
  const modules = [defineModule({ name: 'stranger', routes })()];
  const { disk, ask } = await boot({ mount: { modules } });
  await disk.put('a.txt', 'a');
  expect(await (await ask(await (await ask('/club/url')).text())).text()).toBe('a');
});

it('serves files behind the guards of its own mount', async () => {
  const guard = (ctx, next) =>
    ctx.cookie('in') ? next() : Promise.reject(new UnauthorizedError());
  const { disk, ask } = await boot({ storageMount: { middleware: [guard] } });
  await disk.put('public/a.txt', 'a');
  for (const url of [disk.url('public/a.txt'), disk.signedUrl('public/a.txt')]) {
    expect((await ask(url)).status).toBe(401);
    expect((await ask(url, { headers: { cookie: 'in=1' } })).status).toBe(200);
  }
});
