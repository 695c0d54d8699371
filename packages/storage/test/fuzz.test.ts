import { fuzz, fuzzLength, holds, textOf, unlessRefused } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDiskUrl } from '../src/disk-url.ts';
import { Area, keyOf } from '../src/keys.ts';
import { boot } from './harness.ts';

describe('a key', () => {
  // U+0958 is one of the letters that normalizing makes longer.
  const pieces = [
    'a',
    '/',
    '.',
    '..',
    'public/',
    ' ',
    '\\',
    'e\u0301',
    `${'\u0958'.repeat(40)}/`.repeat(3),
  ];
  const pathOf = (key) =>
    unlessRefused(
      ({ code }) => code === 'MX_STORAGE_KEY',
      () => new Area('club').path(key),
    );

  fuzz('stays in its area, and names the same file when it is listed', textOf(pieces, 6), (key) => {
    const path = pathOf(key);
    if (path === undefined) return;
    expect(path).toMatch(/^(public|private)\/club(\/[^./\\][^/\\]*)+$/);
    expect(pathOf(keyOf(path))).toBe(path);
  });

  fuzzLength('never hangs', pieces, pathOf);
});

describe('a disk URL', () => {
  const pieces =
    ': / @ ? # % & = a 1 [ ] localhost ?endpoint= http:// ?connections= ?insecure=true'.split(' ');
  const scheme = fc.constantFrom('s3://', 'ftp://', 'FTPS://', 'other://');
  const isRefusal = ({ code, message }) =>
    code === 'MX_STORAGE_CONFIG' && !message.includes('hunter2');
  const parse = (text) => unlessRefused(isRefusal, () => parseDiskUrl(text, 'STORAGE_URL', '/app'));

  fuzz(
    'names a server, or is refused without its password',
    fc.tuple(scheme, textOf(pieces, 6)),
    ([start, rest]) => {
      const place = parse(`${start}me:hunter2@${rest}`);
      if (place) expect(place.bucket ?? place.host).toMatch(/^[^/@]+$/);
    },
  );

  fuzz('keeps its password, escaped or not', fc.string({ minLength: 1 }), (password) => {
    for (const written of [encodeURIComponent(password), password.replaceAll('%', '%25')]) {
      expect(parse(`ftps://me:${written}@host/files`)).toMatchObject({ password, host: 'host' });
    }
  });

  fuzzLength('never hangs', pieces, (text) => parse(`s3://${text}`));
});

it(
  'answers any Range with the bytes that it names, the whole file or 416',
  { timeout: 0 },
  async () => {
    const content = '0123456789';
    const { app, disk } = await boot();
    await disk.put('public/a.txt', content);
    const url = await disk.url('public/a.txt');
    const bound = fc.oneof(
      fc.nat(12),
      fc.constantFrom('', '00', '-1', '1e1', '1,2', '9'.repeat(400)),
    );
    await holds(fc.tuple(bound, bound), async ([first, last]) => {
      const range = `bytes=${first}-${last}`;
      const { statusCode, headers, body } = await app.server.inject({ url, headers: { range } });
      const part =
        first === '' ? content.slice(-last) : content.slice(+first, last === '' ? 10 : +last + 1);
      expect([statusCode, headers['content-range'], statusCode === 416 ? '' : body]).toBeOneOf([
        [206, `bytes ${part[0]}-${part.at(-1)}/10`, part],
        [200, undefined, content],
        [416, 'bytes */10', ''],
      ]);
    });
  },
);
