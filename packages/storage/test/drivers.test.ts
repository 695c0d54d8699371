import { hash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:net';
import { Readable } from 'node:stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { boot, codeOf, keysOf, on, picture } from './harness.ts';
import {
  local,
  pureFtpd,
  s3,
  TEST_PURE_FTPD,
  TEST_SEAWEEDFS,
  TEST_VSFTPD,
  vsftpd,
} from './servers.ts';

const SERVERS = [
  ['a folder', local, true],
  ['vsftpd', vsftpd, TEST_VSFTPD],
  ['vsftpd with TLS', () => vsftpd({ tls: 'explicit' }), TEST_VSFTPD],
  ['Pure-FTPd with TLS', () => pureFtpd({ tls: 'explicit' }), TEST_PURE_FTPD],
  ['SeaweedFS', s3, TEST_SEAWEEDFS],
];

describe.each(SERVERS.filter(([, , program]) => program))('a disk on %s', (_, start) => {
  it('writes and reads text, bytes, blobs and streams', async () => {
    const { disk } = await on(start);
    const contents = {
      'text.txt': 'Grüße\r\n',
      'deep/er/bytes.bin': new Uint8Array([0, 13, 10, 255]),
      'blob.txt': new Blob(['blob']),
      'node.txt': Readable.from(['a', Buffer.from('b')]),
      'web.txt': new Blob(['web']).stream(),
      empty: '',
    };
    await Promise.all(Object.entries(contents).map(([key, content]) => disk.put(key, content)));
    const texts = ['text.txt', 'blob.txt', 'node.txt', 'web.txt', 'empty'].map((k) => disk.get(k));
    expect(await Promise.all(texts)).toEqual(['Grüße\r\n', 'blob', 'ab', 'web', '']);
    expect([...(await disk.getBytes('deep/er/bytes.bin'))]).toEqual([0, 13, 10, 255]);

    await disk.put('text.txt', 'shorter');
    const info = await disk.info('text.txt');
    expect(info).toMatchObject({ key: 'text.txt', size: 7, type: 'text/plain' });
    expect(Math.abs(Date.now() - info.modifiedAt)).toBeLessThan(60_000);
  });

  it('streams a file of several parts whose length is not known', async () => {
    const { disk } = await on(start);
    const parts = Array.from({ length: 6 }, () => randomBytes(1_000_000));
    await disk.put('large.bin', Readable.from(parts));
    const read = await (await disk.getStream('large.bin')).toArray();
    expect(hash('sha1', Buffer.concat(read))).toBe(hash('sha1', Buffer.concat(parts)));
  });

  it('copies, moves, lists and deletes, with names as people give them', async () => {
    const { disk } = await on(start);
    const key = 'a/Résumé 100% (1) #2+ü文.txt';
    await disk.put(key.normalize('NFD'), 'cv');
    await disk.copy(key, 'ab/copy.txt');
    await disk.copy(key, 'a/b/copy.txt');
    await disk.move('/a//b/copy.txt', 'public/moved.txt');
    await disk.move(key, key);
    expect(await keysOf(disk)).toEqual([key, 'ab/copy.txt', 'public/moved.txt']);
    expect(await Array.fromAsync(disk.list('a'))).toEqual([{ key, size: 2 }]);
    expect(await disk.get('public/moved.txt')).toBe('cv');

    await disk.deleteAll('a');
    await disk.deleteAll('ab/copy.txt');
    await disk.delete('ab');
    await disk.delete('public/moved.txt');
    expect(await keysOf(disk)).toEqual(['ab/copy.txt']);
  });

  it('tells a missing file, and takes no folder for one', async () => {
    const { disk } = await on(start);
    await disk.put('folder/kept.txt', 'kept');
    expect(await disk.exists('folder/kept.txt')).toBe(true);
    for (const key of ['gone.txt', 'folder']) {
      expect(await disk.exists(key)).toBe(false);
      for (const method of ['get', 'getStream', 'info', 'copy', 'move']) {
        expect(await codeOf(() => disk[method](key, 'folder/kept.txt'))).toBe(
          'MX_STORAGE_NOT_FOUND',
        );
      }
    }
    await disk.delete('gone.txt');
    await disk.deleteAll('gone');
    expect(await keysOf(disk, 'gone')).toEqual([]);
    expect(await disk.get('folder/kept.txt')).toBe('kept');
  });

  it('keeps the old file while a write is under way, and after it fails', async () => {
    const { disk, kept } = await on(start);
    await disk.put('report.txt', 'old');
    const before = await kept();
    const failure = new Error('The source broke');
    const meanwhile = [];
    async function* broken() {
      yield randomBytes(200_000);
      meanwhile.push(await disk.get('report.txt'), await keysOf(disk));
      throw failure;
    }
    await expect(disk.put('report.txt', broken())).rejects.toBe(failure);
    expect(meanwhile).toEqual(['old', ['report.txt']]);
    expect(await codeOf(() => disk.put('report.txt', createReadStream('/no/such')))).toBe('ENOENT');
    await expect(disk.put('report.txt', 'four', { maxBytes: 3 })).rejects.toMatchObject({
      status: 413,
    });
    expect(await disk.get('report.txt')).toBe('old');
    expect(await kept()).toEqual(before);
  });

  it('keeps instances and tenants apart', async () => {
    const { disk, other, asTenant } = await on(start);
    const own = disk.perTenant();
    await Promise.all([
      disk.put('a.txt', 'club'),
      other.put('a.txt', 'guild'),
      asTenant('acme', () => own.put('a.txt', 'acme')),
      asTenant('../Acme', () => own.put('a.txt', 'other')),
    ]);
    expect(await keysOf(disk)).toEqual(['a.txt']);
    await disk.deleteAll('/');
    expect(await disk.exists('a.txt')).toBe(false);
    expect(await other.get('a.txt')).toBe('guild');
    expect(await asTenant('acme', () => own.get('a.txt'))).toBe('acme');
    expect(await asTenant('../Acme', () => own.get('a.txt'))).toBe('other');
    expect(await codeOf(() => own.get('a.txt'))).toBe('MX_STORAGE_TENANT');
  });

  it('serves public and signed URLs, with ranges', async () => {
    const { disk, ask } = await on(start);
    await disk.put('public/ü b.txt', '0123456789');
    const url = disk.url('public/ü b.txt');
    expect(await (await ask(url)).text()).toBe('0123456789');
    const part = await ask(url, { headers: { range: 'bytes=2-4' } });
    expect([part.status, await part.text()]).toEqual([206, '234']);

    await disk.move('public/ü b.txt', 'b.txt');
    expect((await disk.info('b.txt')).visibility).toBe('private');
    expect((await ask(url)).status).toBe(404);
    expect(await (await ask(disk.signedUrl('b.txt'))).text()).toBe('0123456789');
  });

  it('keeps variants beside an image, and deletes them with it', async () => {
    const { disk, ask, kept } = await on(start);
    const before = await kept();
    const file = new File([await picture(40, 20)], 'a');
    const { key } = await disk.uploadImage(file, { folder: 'public' });
    const response = await ask(disk.url(key, { width: 10 }));
    expect(response.headers.get('content-type')).toBe('image/webp');
    await response.bytes();
    expect((await kept()).some((path) => path.includes('variants/'))).toBe(true);
    expect(await keysOf(disk)).toEqual([key]);
    await disk.delete(key);
    expect(await kept()).toEqual(before);
  });
});

it.each([
  ['S3', (port) => `s3://key:secret@files?endpoint=http://127.0.0.1:${port}`],
  ['FTP', (port) => `ftp://ada:secret@127.0.0.1:${port}`],
])('boots without its %s server, and gives up on a silent one', async (_, urlOf) => {
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on('error', () => {})));
  await new Promise((resolve) => silent.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    silent.close();
  });
  const { disk } = await boot({ config: { url: urlOf(silent.address().port), timeoutMs: 100 } });
  expect(sockets).toEqual([]);
  await expect(disk.put('a.txt', 'a')).rejects.toThrow(/could not write "a.txt".*time/i);
});
