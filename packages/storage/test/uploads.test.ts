import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { injectable, post, put } from '@maxiter/core';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { Disk } from '../src/index.ts';
import { boot, codeOf, filesIn, keysOf, picture } from './harness.ts';

@injectable()
class Uploads {
  constructor(private readonly disk: Disk) {}

  @post('/', { input: z.object({ scan: z.file() }) })
  create({ scan }) {
    return this.disk.upload(scan, { types: ['image/*', 'application/pdf'], maxBytes: 2000 });
  }

  @put('/raw', { body: 'stream' })
  async raw(_, ctx) {
    await this.disk.put('raw.bin', ctx.request.body, { maxBytes: 100_000 });
  }
}

async function setUp() {
  const site = await boot({ module: { controllers: { uploads: Uploads } } });
  async function send(content, name, type) {
    const body = new FormData();
    body.set('scan', new File([content], name, { type }));
    const response = await site.ask('/club', { method: 'POST', body });
    return { status: response.status, ...(await response.json()) };
  }
  return { ...site, send };
}

const pdf = (size) => '%PDF-1.7\n'.padEnd(size, 'x');

it('stores a file as what it is, whatever the client calls it', async () => {
  const { send, disk } = await setUp();
  const png = await picture(4, 4);
  const stored = await send(png, 'photo\u202e.html', 'text/html');
  expect(stored).toEqual({
    status: 200,
    key: expect.stringMatching(/^uploads\/[\da-f-]{36}\.png$/),
    name: 'photo.html',
    type: 'image/png',
    size: png.length,
  });
  expect(await disk.getBytes(stored.key)).toEqual(png);
  expect(await send(pdf(2000), 'scan')).toMatchObject({ type: 'application/pdf' });
});

it.each([
  ['a page', '<!doctype html><script>1</script>', 'must be image or PDF, but its content is TXT'],
  ['an SVG', '<?xml version="1.0"?><svg onload="1"/>', 'its content is TXT'],
  ['a script that begins like a GIF', 'GIF89a=1;alert(1)', 'its content is TXT'],
  ['unknown bytes', Buffer.from([1, 2, 3, 4]), 'of an unknown type'],
  ['nothing', '', 'The file is empty'],
  ['one byte too many', pdf(2001), 'larger than 2 kB'],
])('refuses %s that claims to be a PNG, at its field', async (_, content, message) => {
  const { send, root } = await setUp();
  expect(await send(content, 'a.png', 'image/png')).toMatchObject({
    status: 422,
    errors: { scan: [expect.stringContaining(message)] },
  });
  expect(filesIn(root)).toEqual([]);
});

it('takes text as editors and spreadsheets save it, byte for byte', async () => {
  const { disk } = await boot();
  const table = 'BMW;Größe\r\n1;2\r\n';
  for (const bytes of [
    Buffer.from(table),
    Buffer.from(`\ufeff${table}`),
    Buffer.from(`${table}\x1a`, 'latin1'),
    Buffer.from(table, 'utf16le'),
    Buffer.from(`\ufeff${table}`, 'utf16le'),
    Buffer.from(`\ufeff${table}`, 'utf16le').swap16(),
  ]) {
    const file = new File([bytes], 'C:\\Users\\ada\\CARS.CSV');
    const stored = await disk.upload(file, { types: [' Text/CSV'] });
    expect(stored).toMatchObject({ type: 'text/csv', name: 'CARS.CSV' });
    expect(await disk.getBytes(stored.key)).toEqual(bytes);
  }
  const disguised = new File([await picture(4, 4)], 'a.csv');
  await expect(disk.upload(disguised, { types: ['text/csv'] })).rejects.toThrow('content is PNG');
});

it('gives no upload the extension of a page, even where anything goes', async () => {
  const { disk } = await boot();
  const extensionOf = async (content, name) =>
    (await disk.upload(new File([content], name), { types: ['*/*'] })).key.split('.').at(-1);
  expect(await extensionOf('<script>1</script>', 'a.html')).toBe('txt');
  expect(await extensionOf('<?xml version="1.0"?><svg/>', 'a.svg')).toBe('txt');
  expect(await extensionOf('\0asm\x01\0\0\0', 'a.wasm')).toBe('bin');
});

it.each([
  {},
  { types: [] },
  { types: ['png'] },
  { types: ['image/svg+xml'] },
  { types: ['*/*'], size: 1 },
])('calls the rules %j a mistake of the program', async (rules) => {
  const { disk } = await boot();
  expect(await codeOf(() => disk.upload(new Blob(['a']), rules))).toBe('MX_STORAGE_OPTIONS');
});

it('takes a streamed body up to its limit, and keeps nothing of one that is larger or cut off', async () => {
  const { ask, disk, origin, root } = await setUp();
  const send = (size) =>
    ask('/club/raw', { method: 'PUT', body: new Blob([randomBytes(size)], { type: 'a/b' }) });
  expect((await send(100_001)).status).toBe(413);
  expect((await send(3_000_000)).status).toBe(413);

  const headers = { 'content-length': 5000, 'content-type': 'a/b' };
  const cut = request(`${origin}/club/raw`, { method: 'PUT', headers }).on('error', () => {});
  cut.write('half');
  await vi.waitFor(() => expect(filesIn(root)).toHaveLength(1), 10_000);
  cut.destroy();
  await vi.waitFor(() => expect(filesIn(root)).toEqual([]), 10_000);

  expect((await send(100_000)).status).toBe(204);
  expect(await keysOf(disk)).toEqual(['raw.bin']);
});
