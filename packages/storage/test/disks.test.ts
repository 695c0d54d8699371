import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createApp, defineModule, injectable, optional } from '@maxiter/core';
import * as fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Disk, storage } from '../src/index.ts';
import { boot, codeOf, filesIn, folder, keysOf } from './harness.ts';

describe('keys', () => {
  it.each([
    '',
    '/',
    'public',
    '../guild/a',
    'a/../b',
    '.env',
    'a/.git/b',
    'a\\b',
    'C:/a',
    'a\0',
    'a\r\nDELE b',
    'a.',
    ' a',
    '\ud800',
    'x'.repeat(256),
    'x/'.repeat(301),
    undefined,
  ])('refuses %j', async (key) => {
    const { disk, root } = await boot();
    expect(await codeOf(() => disk.put(key, 'x'))).toBe('MX_STORAGE_KEY');
    expect(filesIn(root)).toEqual([]);
  });

  it('are refused, or read back from the instance’s own folders', async () => {
    const { disk, root } = await boot();
    const piece = fc.oneof(
      fc.constantFrom('..', '.', '/', '/', '\\', 'public/', 'a', 'guild', '%2e', '~'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    let written = 0;
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 6 }), async (pieces) => {
      const key = pieces.join('');
      if ((await codeOf(() => disk.put(key, key))) === 'MX_STORAGE_KEY') return;
      written++;
      expect(filesIn(root)).toEqual([
        expect.stringMatching(/^data\/storage\/default\/(public|private)\/club\//),
      ]);
      expect(await disk.get((await keysOf(disk))[0])).toBe(key);
      await disk.deleteAll('/');
    });
    await fc.assert(property, { seed: 8, numRuns: 150 });
    expect(written).toBeGreaterThan(30);
  });

  it('need a folder to delete', async () => {
    const { disk } = await boot();
    await disk.put('a', 'a');
    for (const nothing of ['', undefined]) {
      expect(await codeOf(() => disk.deleteAll(nothing))).toBe('MX_STORAGE_KEY');
    }
    expect(await disk.exists('a')).toBe(true);
  });
});

describe('a local disk', () => {
  it('follows no symbolic link, but may itself be one', async () => {
    const [outside, real, root] = [folder({ 'secret.txt': 'secret' }), folder(), folder()];
    symlinkSync(real, join(root, 'disk'));
    mkdirSync(join(real, 'public/club'), { recursive: true });
    symlinkSync(outside, join(real, 'public/club/out'));
    symlinkSync(join(outside, 'secret.txt'), join(real, 'public/club/link.txt'));
    symlinkSync(join(outside, 'new.txt'), join(real, 'public/club/dangling.txt'));
    const { disk, ask } = await boot({ root, config: { url: 'folder:disk' } });
    await disk.put('own.txt', 'own');

    for (const name of ['out/secret.txt', 'out/new/a.txt', 'link.txt', 'dangling.txt']) {
      const key = `public/${name}`;
      for (const attempt of [
        () => disk.get(key),
        () => disk.info(key),
        () => disk.put(key, 'x'),
        () => disk.copy(key, 'copy.txt'),
        () => disk.copy('own.txt', key),
        () => disk.move('own.txt', key),
        () => disk.delete(key),
        () => disk.deleteAll(key),
        () => keysOf(disk, key),
      ]) {
        expect(await codeOf(attempt)).toBe('MX_STORAGE_KEY');
      }
      expect((await ask(disk.url(key))).status).toBe(404);
    }
    expect(await keysOf(disk)).toEqual(['own.txt']);
    await disk.deleteAll('/');
    expect(filesIn(outside)).toEqual(['secret.txt']);
    expect(readFileSync(join(outside, 'secret.txt'), 'utf8')).toBe('secret');
  });

  it('lets one of many writers win whole', async () => {
    const { disk } = await boot();
    await Promise.all([...'abcdef'].map((letter) => disk.put('a', letter.repeat(300_000))));
    const text = await disk.get('a');
    expect([text.length, new Set(text).size]).toEqual([300_000, 1]);
  });

  it('removes the drafts that a crash left long ago', async () => {
    const [old, fresh] = [1, 2].map(() => `.drafts/${crypto.randomUUID()}`);
    const files = folder({ [old]: 'x', [fresh]: 'x' });
    utimesSync(join(files, old), 1, 1);
    const { disk } = await boot({ config: { url: `folder:${files}` } });
    await disk.put('a', 'a');
    expect(filesIn(files)).toEqual([fresh, 'private/club/a']);
  });
});

describe('settings', () => {
  it('name further disks, each with variables of its own', async () => {
    const { disk, other, root, ask } = await boot({
      config: { disks: { 'cold-store': {}, scratch: {} } },
      env: {
        STORAGE_DISKS_COLD_STORE_URL: ' folder:cold ',
        STORAGE_DISKS_COLD_STORE_PUBLIC_URL: 'https://cdn.example.com/public/',
      },
    });
    await disk.named('cold-store').put('public/a b', 'cold');
    await other.named('scratch').put('public/a', 'scratch');
    expect(filesIn(root)).toEqual(['cold/public/club/a b', 'data/storage/scratch/public/guild/a']);
    expect(disk.named('cold-store').url('public/a b')).toBe(
      'https://cdn.example.com/public/club/a%20b',
    );
    expect(await (await ask(other.named('scratch').url('public/a'))).text()).toBe('scratch');
    expect(() => disk.named('tape')).toThrow('no disk "tape", only default, cold-store, scratch');
  });

  it.each([
    ['uploads', 'is no disk URL'],
    ['sftp://ada:hush@127.0.0.1', 'is no disk URL'],
    ['s3://key:hush@127.0.0.1:9000/bucket', 'must name the bucket as its host'],
    ['s3://key:hush@files?endpoint=127.0.0.1:9000', '?endpoint=https://'],
    ['s3://hush@files?endpoint=http://127.0.0.1', 'both a key and a secret'],
    ['s3://key:hush@files?regoin=a', 'endpoint, region'],
    ['ftp://ada:hush@files.invalid', 'unencrypted'],
    ['ftps://ada:hush@127.0.0.1?implicit=maybe', 'true or false'],
    ['ftps://ada:hush@127.0.0.1?ca=gone.pem', 'ENOENT'],
    ['ftps://ada:hush@127.0.0.1?connections=0', '1 or more'],
  ])('stop the boot at %s', async (url, advice) => {
    const { code, message } = await boot({ env: { STORAGE_URL: url } }).catch((error) => error);
    expect(code).toBe('MX_STORAGE_CONFIG');
    expect(message).toContain('STORAGE_URL');
    expect(message).toContain(advice);
    expect(message).not.toContain('hush');
  });

  it('give the install command of a missing package, and load none unasked', async () => {
    const script = new URL('fixtures/without-peers.js', import.meta.url).pathname;
    const { stdout } = await promisify(execFile)(process.execPath, [script]);
    expect(stdout.trim().split('\n')).toEqual([
      'read back',
      'pnpm add sharp',
      'pnpm add @tus/server @tus/file-store',
      'pnpm add basic-ftp',
      'pnpm add @aws-sdk/client-s3 @aws-sdk/s3-request-presigner',
    ]);
  });
});

describe('under NODE_ENV=test', () => {
  it('gives each app an empty disk in place of a remote one, and removes it', async () => {
    const TMPDIR = process.env.TMPDIR;
    const temporary = (process.env.TMPDIR = folder());
    onTestFinished(() => void (TMPDIR ? (process.env.TMPDIR = TMPDIR) : delete process.env.TMPDIR));
    const env = {
      NODE_ENV: 'test',
      STORAGE_URL: 'ftps://ada:hush@files.invalid',
      STORAGE_PUBLIC_URL: 'https://cdn.invalid',
    };
    const [one, two] = [await boot({ env }), await boot({ env })];
    expect(one.disk.url('public/a.txt')).toBe('/files/public/default/club/a.txt');
    await one.disk.put('public/a.txt', 'a');
    expect(await (await one.ask(one.disk.url('public/a.txt'))).text()).toBe('a');
    expect(await keysOf(two.disk)).toEqual([]);
    expect(existsSync(join(one.root, 'data'))).toBe(false);
    expect(filesIn(temporary)).toHaveLength(1);
    await one.app.close();
    expect(filesIn(temporary)).toEqual([]);
  });
});

it('is optional, and gives a child instance a part of its own', async () => {
  @injectable()
  class Covers {
    constructor(readonly disk?: Disk) {}
  }
  const child = defineModule({ name: 'child', imports: [optional(storage)], providers: [Covers] });
  const parent = defineModule({ name: 'parent', imports: [storage], modules: [child()] });
  const without = await createApp({ modules: [child()] });
  const app = await createApp({ modules: [storage(), parent()] });
  onTestFinished(() => Promise.all([without.close(), app.close()]));
  expect(without.resolve(Covers, 'child').disk).toBeUndefined();
  await app.resolve(Covers, 'parent/child').disk.put('a', 'a');
  expect(await keysOf(app.resolve(Disk, 'parent'))).toEqual([]);
});
