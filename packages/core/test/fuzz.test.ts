import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fuzz, fuzzLength, textOf } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { afterAll, describe, expect } from 'vitest';
import { loadEnvironment } from '../src/config/environment.ts';
import { hideSecrets } from '../src/config/hide-secrets.ts';

describe('a .env file', () => {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-fuzz-'));
  afterAll(() => rmSync(root, { recursive: true }));

  function load(content) {
    const codes = [];
    writeFileSync(join(root, '.env'), content);
    return { environment: loadEnvironment(root, {}, (code) => codes.push(code)), codes };
  }

  const saving = fc.record({
    value: fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => !text.includes("'")),
    mark: fc.constantFrom('', '\ufeff'),
    lead: fc.constantFrom('', 'export ', '# a comment\n', '\n'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    encode: fc.constantFrom(
      (text) => Buffer.from(text),
      (text) => Buffer.from(text, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ),
  });

  fuzz('means the same however it was saved', saving, ({ value, mark, lead, end, encode }) => {
    const { environment } = load(encode(`${mark}${lead}A='${value}'\nB=2\n`.replaceAll('\n', end)));
    expect([environment.get('A'), environment.get('B')]).toEqual([value, '2']);
  });

  const pieces = ['NODE_ENV=', 'A', '=', '"', "'", '`', '#', ' ', '\n', '\\', 'export ', '/', '\0'];
  fuzz('of any bytes is read or reported', fc.oneof(textOf(pieces), fc.uint8Array()), (content) => {
    const { environment, codes } = load(content);
    expect(codes.filter((code) => code !== 'MX_ENV_FILE')).toEqual([]);
    expect(environment.name).toBeTypeOf('string');
  });
});

describe('hideSecrets', () => {
  const pieces = [':', '/', '//', '://', '@', '?', '#', '%', '\\', ' ', '1', 'a', '[', ']'];
  const around = textOf(pieces, 3);

  fuzz(
    "hides a URL's password, whatever it holds",
    fc.tuple(fc.constantFrom('postgres', 'https', 'redis', 'file'), around, around),
    ([scheme, before, after]) =>
      expect(hideSecrets(`${scheme}://me:${before}hunter2${after}@host/db`)).not.toContain(
        'hunter2',
      ),
  );

  fuzz(
    'hides all that lies under a secret name',
    fc.anything({ withMap: true, withNullPrototype: true }),
    (other) => {
      const shown = hideSecrets({ other, apiKey: { other, list: [other, 'hunter2'] } });
      expect(JSON.stringify(shown)).not.toContain('hunter2');
    },
  );

  fuzzLength('never hangs', pieces, (text) => hideSecrets({ [text]: `a://${text}` }));
});
