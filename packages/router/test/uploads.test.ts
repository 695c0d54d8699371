import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { asMultipart, folder, posting, serve } from './harness.ts';

const Upload = z.object({ title: z.string(), scan: z.file().optional(), more: z.array(z.file()) });
const fileOf = (size, name = 'a.bin') => new File([Buffer.alloc(size, 'x')], name);

async function uploads(handler, limits = {}) {
  const uploadFolder = folder();
  const served = await serve((r) => r.post('/', { input: Upload }, handler), {
    http: { uploadFolder, limits },
  });
  const files = () => readdirSync(uploadFolder);
  return { ...served, files, cleaned: () => vi.waitFor(() => expect(files()).toEqual([])) };
}

it('gives files as fields, with a field that follows them, and removes them afterwards', async () => {
  const kept = join(folder(), 'new/scan.txt');
  const { json, cleaned } = await uploads(async ({ title, scan, more }) => {
    await scan.saveAs(kept);
    return [
      title,
      scan.name,
      scan.type,
      await scan.text(),
      readFileSync(scan.path, 'utf8'),
      more.map(({ size }) => size),
    ];
  });
  const scan = new File(['héllo'], '../Résumé 日本.txt', { type: 'text/plain' });
  const answer = await json(
    '/',
    asMultipart([
      ['scan', scan],
      ['more', fileOf(0)],
      ['more', fileOf(300_000)],
      ['title', 'after'],
    ]),
  );
  expect(answer).toEqual([
    'after',
    'Résumé 日本.txt',
    'text/plain',
    'héllo',
    'héllo',
    [0, 300_000],
  ]);
  await cleaned();
  expect(readFileSync(kept, 'utf8')).toBe('héllo');
});

it('takes an empty file input for no file', async () => {
  const { json } = await uploads((input) => input);
  const part = (name, rest) => `--b\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n`;
  const body = `${part('scan', '; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n')}${part('title', '\r\n\r\nt')}--b--\r\n`;
  expect(await json('/', posting('multipart/form-data; boundary=b', body))).toEqual({
    title: 't',
    more: [],
  });
});

it('completes and cleans up when the action never reads a file, throws, or is refused its input', async () => {
  const { status, cleaned } = await uploads(({ title }) =>
    title === 'ok' ? 'ok' : JSON.parse('{'),
  );
  const send = (...entries) =>
    status('/', asMultipart([['undeclared', fileOf(2_000_000)], ...entries]));
  expect([await send(['title', 'ok']), await send(['title', 'bad']), await send()]).toEqual([
    200, 500, 422,
  ]);
  await cleaned();
});

it('takes a file of the limit, and refuses one byte more with no file left', async () => {
  const sizes = [];
  const { ask, files, cleaned } = await uploads(({ scan }) => void sizes.push(scan.size), {
    fileSize: 200_000,
    files: 2,
  });
  const send = (...list) => ask('/', asMultipart([['title', 't'], ...list]));
  expect((await send(['scan', fileOf(200_000)])).status).toBe(204);
  await cleaned();

  const refused = await send(['more', fileOf(10)], ['scan', fileOf(200_001)]);
  expect([refused.status, (await refused.json()).detail]).toEqual([
    413,
    'The file in "scan" is larger than 200000 bytes.',
  ]);
  expect((await send(['more', fileOf(1)], ['more', fileOf(1)], ['more', fileOf(1)])).status).toBe(
    413,
  );
  expect([files(), sizes]).toEqual([[], [200_000]]);
});

it('answers 413 to a client that is still sending a far larger file', async () => {
  const { status, files } = await uploads(() => 'ok', { fileSize: 100_000 });
  for (const size of [1_500_000, 30_000_000]) {
    expect(await status('/', asMultipart([['scan', fileOf(size)]]))).toBe(413);
  }
  expect(files()).toEqual([]);
});

it('streams to disk as the file arrives, and removes it when the client leaves', async () => {
  let ran = false;
  const { open, files, cleaned, logs } = await uploads(() => (ran = true));
  const socket = open();
  socket.write(
    'POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: multipart/form-data; boundary=b\r\ncontent-length: 900000\r\n\r\n',
  );
  socket.write(
    `--b\r\nContent-Disposition: form-data; name="scan"; filename="a"\r\n\r\n${'x'.repeat(100_000)}`,
  );
  await vi.waitFor(() => expect(files()).toHaveLength(1));
  socket.destroy();
  await cleaned();
  expect([ran, logs]).toEqual([false, []]);
});
