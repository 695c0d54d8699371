import { fuzz, fuzzLength, textOf, unlessRefused } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { parseDatabaseUrl } from '../src/database-url.ts';
import { decodeCursor, encodeCursor } from '../src/models/page.ts';

describe('a database URL', () => {
  const pieces = [':', '/', '//', '@', '?', '#', '%', '%2F', '%00', '=', 'a', '1', ' ', ':memory:'];
  const scheme = fc.constantFrom('', 'sqlite:', 'file:///', 'postgres://', 'MySQL://', 'other://');
  const isRefusal = ({ code, message }) =>
    code === 'MX_DATABASE_URL' && !message.includes('hunter2');
  const parse = (text) =>
    unlessRefused(isRefusal, () => parseDatabaseUrl(text, '/app', 'database'));

  fuzz('names a target, or is refused', fc.tuple(scheme, textOf(pieces)), (parts) => {
    expect(parse(parts.join(''))?.target ?? '/').toMatch(/^(\/|:memory:$|postgres:|mysql:)/);
  });

  fuzz('keeps an escaped password', fc.string({ unit: 'grapheme' }), (password) => {
    const { target, label } = parse(`postgres://me:${encodeURIComponent(password)}@host/db`);
    expect([decodeURIComponent(new URL(target).password), label]).toEqual([
      password,
      'postgres://host/db',
    ]);
  });

  fuzz('never shows an unescaped one', fc.tuple(textOf(pieces, 3), textOf(pieces, 3)), ([a, b]) => {
    expect(parse(`postgres://me:${a}hunter2${b}@host/db`)?.label ?? '').not.toContain('hunter2');
  });

  fuzzLength('never hangs', pieces, (text) => [parse(`mysql://${text}`), parse(`sqlite:${text}`)]);
});

describe('a cursor', () => {
  const value = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.integer(),
    fc.boolean(),
    fc.date({ noInvalidDate: true }),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  );
  const decode = (cursor) =>
    unlessRefused(
      ({ status }) => status === 400,
      () => decodeCursor(cursor, 'id', 1),
    );

  fuzz('gives back its values', fc.array(value), (values) =>
    expect(decodeCursor(encodeCursor('id', values), 'id', values.length)).toEqual(values),
  );

  const tagged = fc.dictionary(
    fc.constantFrom('date', 'bigint'),
    fc.oneof(fc.jsonValue(), fc.bigInt().map(String)),
  );
  const edited = fc
    .oneof(fc.jsonValue(), tagged)
    .map((inner) => Buffer.from(JSON.stringify(['id', inner])).toString('base64url'));
  fuzz('that was edited gives a value to bind, or 400', fc.oneof(edited, fc.string()), (cursor) => {
    const found = decode(cursor)?.[0] ?? '';
    expect(found instanceof Date ? Number.isFinite(+found) : typeof found !== 'object').toBe(true);
  });

  fuzzLength('never hangs', ['[', '{"a":', '"id",', '1', '"'], (text) =>
    decode(Buffer.from(text).toString('base64url')),
  );
});
