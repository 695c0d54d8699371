import { parseEnv } from 'node:util';
import { fuzz, fuzzLength, textOf } from '@maxiter/presets/fuzz';
import { parse } from 'dotenv';
import * as fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { parseEnvFile } from '../src/config/env-file.ts';
import { Environment, ModuleConfig } from '../src/index.ts';
import { boot, folder, problems } from './harness.ts';

function read(text) {
  const [refused, warned] = [[], []];
  const values = parseEnvFile(
    text,
    (line) => refused.push(line),
    (line) => warned.push(line),
  );
  return { values: Object.fromEntries(values), refused, warned };
}

const one = (...values) => fc.constantFrom(...values);
const PIECES = [
  'a',
  'B=',
  '1',
  ' ',
  '#',
  ' # ',
  '"',
  "'",
  '`',
  '\\',
  '\\n',
  '$X',
  '=',
  ':',
  '/',
  'é',
  ',',
];
const without = (pattern) =>
  textOf(PIECES, 5).filter((text) => !pattern.test(text) && !/[\n\r\u2028\u2029]/.test(text));

describe('a .env file', () => {
  const value = fc.oneof(
    without(/^\s*["'`]/),
    ...['"', "'", '`'].map((quote) =>
      fc
        .array(without(new RegExp(`${quote}|\\\\$`)), { minLength: 1, maxLength: 3 })
        .map((lines) => quote + lines.join('\n') + quote),
    ),
  );
  const entry = fc.tuple(
    one('', '\n', '# a "note\n', '  ', 'export '),
    one('=', ' = '),
    value,
    one('', ' ', ' # why'),
  );
  const files = fc
    .array(entry, { minLength: 1, maxLength: 4 })
    .map((entries) =>
      entries.map(([lead, ...rest], at) => `${lead}K${at}${rest.join('')}\n`).join(''),
    );

  fuzz(
    'gives what dotenv and Node both give',
    files,
    (text) => {
      const [first, second] = [parse(text), parseEnv(text)];
      const { values, refused } = read(text);
      const agreed = Object.keys(first).filter((name) => first[name] === second[name]);
      // Both take the next line for the value of a name that has only a space.
      fc.pre(!/= +\n/.test(text));
      expect(refused).toEqual([]);
      expect(values).toMatchObject(Object.fromEntries(agreed.map((name) => [name, first[name]])));
    },
    2000,
  );

  fuzz(
    'drops no line in silence',
    fc.array(without(/^$/), { maxLength: 5 }),
    (rests) => {
      const { values, refused, warned } = read(
        rests.map((rest, at) => `K_${at}${rest}`).join('\n'),
      );
      for (const [at, rest] of rests.entries()) {
        const isRead = Object.keys(values).some((name) => name.startsWith(`K_${at}`));
        const isInValue = Object.values(values).some((text) => text.includes(`K_${at}`));
        expect([rest, isRead || isInValue || [...refused, ...warned].includes(at + 1)]).toEqual([
          rest,
          true,
        ]);
      }
    },
    2000,
  );

  fuzzLength('never hangs', [...PIECES, '\n', 'A=', 'A="', 'export '], read);

  const PEM = '-----BEGIN KEY-----\nabc\nAB==\n-----END KEY-----';
  it.each([
    ['A= \nB=1', { A: '', B: '1' }],
    ["A='Bo's shop'", { A: "Bo's shop" }],
    ['A="one\\"two" # "why"', { A: 'one"two' }],
    ['A="{"a":"b","c":1}"', { A: '{"a":"b","c":1}' }],
    ['A="C:\\data\\"\nB="x"', { A: 'C:\\data\\', B: 'x' }],
    ['A="Shop" <shop@example.com>', { A: '"Shop" <shop@example.com>' }],
    ['A: 1', { A: '1' }],
    [`A="${PEM}\n"\nB=1`, { A: `${PEM}\n`, B: '1' }],
  ])('reads %j', (text, values) => {
    expect(read(text)).toEqual({ values, refused: [], warned: [] });
  });

  it.each([
    ['A=1\nB="two\nC=3', [2], []],
    ['B="two\nC=3\nD="four"', [1], []],
    ["B='Bo's shop", [1], []],
    ['B="two\nC=3\nD=four"', [], [1]],
    ['A=1\nDATABASE_URL postgres://x\nset B=1', [], [2, 3]],
    ['A=pass#word\nB="x";\nC=“x”', [], [1, 2, 3]],
    ['A=1\nA=2\nB=${A}', [], [1, 3]],
  ])('says what is wrong with %j', (text, refused, warned) => {
    expect(read(text)).toMatchObject({ refused, warned });
  });

  it('is named with the line, and without the value', async () => {
    const [problem] = await problems({ root: folder({ '.env': '\nTOKEN="hunter2' }) });
    expect(problem).toMatchObject({
      code: 'MX_ENV_FILE',
      message: expect.stringMatching(/\.env:2 opens a quote for TOKEN/),
    });
    const { logs } = await boot({ root: folder({ '.env': 'TOKEN hunter2' }) });
    expect(logs).toMatchObject([{ level: 'warn', code: 'MX_ENV_FILE' }]);
    expect(JSON.stringify([problem, logs])).not.toContain('hunter2');
  });

  it.each([
    (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    (text) => text.replaceAll('\n', '\r'),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ])('means the same however it was saved: case %#', async (save) => {
    const environment = (
      await boot({ root: folder({ '.env': save('A="é\nb"\nB=2\n') }) })
    ).app.resolve(Environment);
    expect([environment.get('A'), environment.get('B')]).toEqual(['é\nb', '2']);
  });

  it('outranks an empty variable of the process, but not one that is emptied on purpose', async () => {
    vi.stubEnv('A', '');
    onTestFinished(() => vi.unstubAllEnvs());
    const root = folder({ '.env': 'A=1\nB=2\nC=3', '.env.test': 'B=' });
    const environment = (await boot({ root }, { C: '' })).app.resolve(Environment);
    expect(['A', 'B', 'C'].map((name) => environment.get(name))).toEqual([
      '1',
      undefined,
      undefined,
    ]);
  });
});

describe('a setting', () => {
  const config = z
    .object({ colors: z.array(z.string()), waitMs: z.number(), size: z.int(), rate: z.number() })
    .partial();

  it.each([
    ...[
      '["red","green"]',
      'red,green,',
      "['red', 'green']",
      '[red, green]',
      '"red", "green"',
      ' red ,, green',
    ].map((text) => [text, ['red', 'green']]),
    ['["a,b"]', ['a,b']],
    ['[::1],[::2]', ['[::1]', '[::2]']],
    ['[]', []],
  ])('reads the list %s', async (text, colors) => {
    const { app } = await boot({ config, root: folder({ '.env': `APP_COLORS=${text}` }) });
    expect(app.resolve(ModuleConfig)).toEqual({ colors });
  });

  it('is refused if it may be meant in thousands, and noted if a fraction may be meant', async () => {
    const found = await problems({ config }, { APP_WAIT_MS: '30.000', APP_SIZE: '10.000' });
    expect(found.map(({ message }) => message)).toEqual([
      'APP_WAIT_MS is 30.000, which can mean 30 or 30000.',
      'The config "size" of "app" is invalid: Enter a whole number, such as 1250.',
    ]);
    const { app, logs } = await boot({ config }, { APP_RATE: '1.500' });
    expect([app.resolve(ModuleConfig), logs.length]).toEqual([{ rate: 1.5 }, 1]);
  });

  it('comes from a variable with valibot too', async () => {
    const { app } = await boot({ config: v.object({ port: v.number() }) }, { APP_PORT: '25' });
    expect(app.resolve(ModuleConfig)).toEqual({ port: 25 });
  });
});
