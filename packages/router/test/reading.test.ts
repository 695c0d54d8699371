import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { ValidationError } from '../src/index.ts';
import { asForm, asJson, asMultipart, serve } from './harness.ts';

/** The input that an action gets, or its errors. */
async function read(input, init, path = '/') {
  let seen;
  const { ask } = await serve((r) =>
    r.route(['GET', 'POST'], '/', { input }, (valid) => void (seen = valid)),
  );
  const response = await ask(path, typeof init === 'string' ? asForm(init) : init);
  return response.ok ? seen : { errors: (await response.json()).errors };
}
const field = (schema, init) => read(z.object({ x: schema }), init);
const DATE = 'Enter a date, such as 2026-03-08.';
const WHOLE = 'Enter a whole number, such as 1250.';

describe('a form written by hand', () => {
  const Row = z.object({ name: z.string().min(1), n: z.int(), done: z.boolean() });
  const row = (at, name, n) => `x[${at}][name]=${name}&x[${at}][n]=${n}&x[${at}][done]=false`;
  const Pay = z.discriminatedUnion('by', [
    z.strictObject({ by: z.literal('card'), code: z.string(), keep: z.boolean() }),
    z.strictObject({ by: z.literal('cash'), code: z.number(), coins: z.array(z.number()) }),
  ]);

  it.each([
    [z.stringbool(), 'x=false&x=true', true],
    [z.stringbool(), 'y=1', false],
    [z.stringbool(), 'x=enabled', true],
    [z.string().max(5), 'x=ab%0D%0Acd', 'ab\ncd'],
    [z.string().regex(/^\d*$/), 'x=', ''],
    [
      z.array(Row),
      `${row(0, 'a', 1)}&${row(1, '', '')}&${row(2, 'b', 2)}&${row(3, '', '')}`,
      [
        { name: 'a', n: 1, done: false },
        { name: 'b', n: 2, done: false },
      ],
    ],
    [z.array(z.object({ a: z.string() })), 'x[0][a]=1&x[1][a]=', [{ a: '1' }]],
    [
      z.array(z.object({ on: z.boolean() })),
      'x[0][on]=true&x[1][on]=false',
      [{ on: true }, { on: false }],
    ],
    [
      z.object({ city: z.string().min(1), note: z.string() }).optional(),
      'x[city]=&x[note]=',
      undefined,
    ],
    [z.object({ zip: z.number() }).nullable(), 'x[zip]=', null],
    [z.object({ note: z.string() }).optional(), 'x[note]=', { note: '' }],
    [z.tuple([z.number().optional(), z.number()]), 'x[1]=2', [undefined, 2]],
    [Pay, 'x[by]=card&x[code]=007&x[coins]=', { by: 'card', code: '007', keep: false }],
    [Pay, 'x[by]=cash&x[code]=007&x[keep]=false', { by: 'cash', code: 7, coins: [] }],
    [z.union([z.object({ a: z.string() }), z.object({ b: z.number() })]), 'x[a]=&x[b]=2', { b: 2 }],
    [
      z.intersection(z.object({ a: z.boolean() }), z.object({ b: z.number() })),
      'x[b]=2',
      { a: false, b: 2 },
    ],
    [z.int(), 'x=10.0', 10],
    [z.preprocess((text) => text === 'on', z.boolean()), 'x=on', true],
    [z.preprocess(Boolean, z.boolean()), 'x=false', false],
    [
      z.preprocess((text) => Math.round(Number(text.replace(',', '.')) * 100), z.int()),
      'x=12',
      1200,
    ],
    [z.preprocess((text) => text.split(','), z.array(z.string())), 'x=a,b', ['a', 'b']],
    [z.preprocess((text) => JSON.parse(text), z.object({ a: z.number() })), 'x={"a":1}', { a: 1 }],
    [z.preprocess((text) => text.replace(',', '.'), z.coerce.number()), 'x=1,5', 1.5],
    [z.preprocess((text) => text || undefined, z.number()), 'x=5', 5],
    [z.string().trim().pipe(z.email()).optional(), 'x=', undefined],
    [z.array(z.object({ n: z.int() })), 'x[0][n]=1&x[1734567890123][n]=2', [{ n: 1 }, { n: 2 }]],
    [
      z.array(z.object({ n: z.int(), on: z.boolean() })),
      'x[][n]=1&x[][on]=false&x[][on]=true&x[][n]=2&x[][on]=false',
      [
        { n: 1, on: true },
        { n: 2, on: false },
      ],
    ],
    [z.tuple([z.number(), z.number()]), 'x[1]=5&x[2]=6', [5, 6]],
    ...['8-Mar-2026', '03/25/2026', '2026/03/08', 'Sun Mar 08 10:30:00 +0000 2026'].map((text) => [
      z.coerce.date(),
      `x=${encodeURIComponent(text)}`,
      new Date(text),
    ]),
    [z.number(), 'x=1.125', 1.125],
    [z.coerce.date(), 'x=Sun, 08 Mar 2026 10:30:00 GMT', new Date('2026-03-08T10:30Z')],
    [z.iso.datetime({ precision: 0 }), 'x=2026-03-08T10:30', '2026-03-08T10:30:00Z'],
  ])('case %#: reads %1$s', async (schema, text, expected) => {
    expect(await field(schema, text)).toEqual({ x: expected });
  });

  it('leaves what a valibot schema does not describe as it was sent, and calls none of its functions', async () => {
    let made = 0;
    const schema = v.looseObject({
      qty: v.any(),
      n: v.lazy((sent) => (sent === 'none' ? v.string() : v.number())),
      on: v.fallback(v.boolean(), true),
      id: v.optional(v.number(), () => ++made),
    });
    expect(await read(schema, {}, '/?qty[17]=2&n=1')).toMatchObject({
      qty: { 17: '2' },
      n: 1,
      on: true,
    });
    expect(await read(schema, 'qty=1&n=1&_id=2&_csrf=x')).toEqual({
      qty: '1',
      n: 1,
      on: false,
      id: made,
      _id: '2',
    });
    made = 0;
    await serve((r) => r.post('/', { input: schema }, () => {}));
    expect(made).toBe(0);
  });

  it('chooses a branch for the whole input, also by the query', async () => {
    expect(await read(Pay, 'code=1', '/?by=cash')).toEqual({ by: 'cash', code: 1, coins: [] });
  });

  it('names a row by the number that it was sent under, also in the action’s own error', async () => {
    const rows = `${row(0, 'a', 1)}&${row(2, 'b', 2)}&`;
    expect(await field(z.array(Row), rows + row(3, 'c', 'x'))).toEqual({
      errors: { 'x.3.n': [WHOLE] },
    });
    const { json } = await serve((r) =>
      r.post('/', { input: z.object({ x: z.array(Row) }) }, () =>
        Promise.reject(new ValidationError({ 'x.1.name': ['Is taken'] })),
      ),
    );
    expect((await json('/', asForm(rows))).errors).toEqual({ 'x.2.name': ['Is taken'] });
  });

  it.each([
    ...['08.03.2026', '2026-02-30', '5', '03/08/2026', 'Feb 30, 2026', 'room 1'].map((text) => [
      z.coerce.date(),
      text,
      DATE,
    ]),
    [z.int(), '10.000', WHOLE],
    [z.coerce.number().int(), '10.000', WHOLE],
    [z.coerce.number(), '9007199254740993', 'Enter a number, such as 1250 or 12.5.'],
  ])(
    'case %#: refuses the ambiguous %1$s, and shows the wanted form',
    async (schema, text, message) => {
      expect(await field(schema, `x=${text}`)).toEqual({ errors: { x: [message] } });
    },
  );

  it('cannot pass the schema or the limits by a note', async () => {
    const note = (value) =>
      `x=1&_was.x=${encodeURIComponent(JSON.stringify({ shown: ['1'], value }))}`;
    expect(
      await field(
        z.number().refine((n) => n < 6, 'Enter 5 or less.'),
        note(9),
      ),
    ).toEqual({
      errors: { x: ['Enter 5 or less.'] },
    });
    for (const text of [
      note({ a: 1 }),
      'x=1&_was.x={',
      'x=1&_was.x=null',
      'x=1&_was.x={"shown":["1"],"spare":{"toString":1}}',
      `x=1&_was.x={"shown":["1"],"value":${'['.repeat(5000)}${']'.repeat(5000)}}`,
      'x=1&_was.x[a]={"shown":[]}',
      'x=1&_was.__proto__[a]=1',
    ])
      expect(await field(z.number(), text)).toEqual({ x: 1 });
    const { status } = await serve((r) =>
      r.post('/', { input: z.object({}), limits: { fields: 2 } }, () => {}),
    );
    const texts = ['a&b&_was.a&_was.b', 'a&b&c', '_was.a&_was.b&_was.c'];
    expect(await Promise.all(texts.map((text) => status('/', asForm(text))))).toEqual([
      204, 413, 413,
    ]);
  });
});

describe('JSON', () => {
  const at = '2026-03-08T10:30:45.000Z';

  it.each([
    z.object({ at: z.date(), rows: z.array(z.object({ n: z.bigint() })), text: z.string() }),
    mini.object({
      at: mini.date(),
      rows: mini.array(mini.object({ n: mini.bigint() })),
      text: mini.string(),
    }),
    v.object({ at: v.date(), rows: v.array(v.object({ n: v.bigint() })), text: v.string() }),
    type({ at: 'Date', rows: type({ n: 'bigint' }).array(), text: 'string' }),
  ])('case %#: gives dates and big integers as the OpenAPI document says', async (schema) => {
    const rows = [{ n: '9007199254740993' }, { n: 1 }];
    const expected = { at: new Date(at), rows: [{ n: 9007199254740993n }, { n: 1n }], text: at };
    expect(await read(schema, asJson({ at, rows, text: at }))).toEqual(expected);
    expect(
      await read(
        schema,
        asMultipart([
          ['at', at],
          ['rows', JSON.stringify(rows)],
          ['text', at],
        ]),
      ),
    ).toEqual(expected);
  });

  it('may stand for an object in multipart, as a field or as a part', async () => {
    const part = new Blob(['{"a":1}'], { type: 'application/json' });
    for (const sent of ['{"a":1}', part])
      expect(await field(z.object({ a: z.number() }), asMultipart([['x', sent]]))).toEqual({
        x: { a: 1 },
      });
  });

  it('is left alone for a function that sees it first, and not guessed at by one that coerces', async () => {
    expect(
      await field(
        z.preprocess((text) => new Date(text.slice(0, 10)), z.date()),
        asJson({ x: at }),
      ),
    ).toEqual({ x: new Date('2026-03-08') });
    for (const x of ['08.03.2026', null])
      expect(await field(z.coerce.date(), asJson({ x }))).toEqual({ errors: { x: [DATE] } });
    expect(await field(z.number(), asJson({ x: '5' }))).toEqual({
      errors: { x: ['Send this without quotes.'] },
    });
  });
});

describe('a small input makes no large work', () => {
  it('in unions that nest', async () => {
    const of = z.union([z.boolean(), z.array(z.lazy(() => Rule))]);
    const Rule = z.discriminatedUnion('op', [
      z.object({ of, op: z.literal('and') }),
      z.object({ of, op: z.literal('or') }),
      z.object({ at: z.date(), op: z.literal('after') }),
    ]);
    const nested = (at) =>
      Array(15)
        .keys()
        .reduce((inner) => ({ op: 'or', of: [inner] }), { op: 'after', at });
    expect(await read(Rule, asJson(nested('2026-03-08')))).toEqual(nested(new Date('2026-03-08')));
  });

  it('in a list of faults, of which the schema sees only the first', async () => {
    let seen = 0;
    const Row = z.object({
      a: z.string(),
      b: z.string(),
      note: z.string().default(() => String(seen++)),
    });
    const rows = [...Array(2000).fill({ a: '', b: '' }), ...Array(90_000).fill({})];
    const { errors } = await field(z.array(Row), asJson({ x: rows }));
    expect([Object.keys(errors).length, errors['x.2000.a']]).toEqual([100, ['Required']]);
    expect(seen).toBeLessThan(3000);
    const lenient = await field(
      z.array(z.object({ a: z.string().catch('') })),
      asJson({ x: Array(5000).fill({}) }),
    );
    expect(lenient.x).toHaveLength(5000);
  });

  it('beyond 100,000 values, in a body or in the fields of a form', async () => {
    const input = z.object({ a: z.array(z.object({})), b: z.array(z.object({})) });
    const { status } = await serve((r) => {
      r.post('/', { input }, () => {});
      r.post('/more', { input, limits: { values: 200_000 } }, () => {});
      r.post('/larger', { input, limits: { body: 5_000_000 } }, () => {});
    });
    const a = Array(60_000).fill({});
    const form = asMultipart([
      ['a', JSON.stringify(a)],
      ['b', JSON.stringify(a)],
    ]);
    const json = asJson({ a, b: a });
    expect([
      await status('/', json),
      await status('/', form),
      await status('/more', json),
      await status('/larger', json),
    ]).toEqual([413, 413, 204, 204]);
  });
});

describe('messages', () => {
  const sent =
    'short=a&long=abc&n=1,5&whole=1.5&low=0&high=9&size=xl&email=a&day=8.3.&tags=a&on=maybe&own=a&late=2020-01-01';
  const from = new Date('2026-01-01');

  it.each([
    [
      'zod',
      z.object({
        short: z.string().min(2),
        long: z.string().max(2),
        n: z.number(),
        whole: z.int(),
        low: z.number().gt(0),
        high: z.number().max(5),
        size: z.enum(['s', 'm']),
        email: z.email(),
        day: z.date(),
        tags: z.array(z.string()).min(2),
        on: z.boolean(),
        own: z.string().min(2, 'Mine'),
        late: z.date().min(from),
        none: z.enum(['a']),
      }),
    ],
    [
      'zod/mini',
      mini.object({
        short: mini.string().check(mini.minLength(2)),
        long: mini.string().check(mini.maxLength(2)),
        n: mini.number(),
        whole: mini.int(),
        low: mini.number().check(mini.gt(0)),
        high: mini.number().check(mini.lte(5)),
        size: mini.enum(['s', 'm']),
        email: mini.email(),
        day: mini.date(),
        tags: mini.array(mini.string()).check(mini.minLength(2)),
        on: mini.boolean(),
        own: mini.string().check(mini.minLength(2, 'Mine')),
        late: mini.date().check(mini.gte(from)),
        none: mini.enum(['a']),
      }),
    ],
    [
      'valibot',
      v.object({
        short: v.pipe(v.string(), v.minLength(2)),
        long: v.pipe(v.string(), v.maxLength(2)),
        n: v.number(),
        whole: v.pipe(v.number(), v.integer()),
        low: v.pipe(v.number(), v.gtValue(0)),
        high: v.pipe(v.number(), v.maxValue(5)),
        size: v.picklist(['s', 'm']),
        email: v.pipe(v.string(), v.email()),
        day: v.date(),
        tags: v.pipe(v.array(v.string()), v.minLength(2)),
        on: v.boolean(),
        own: v.pipe(v.string(), v.minLength(2, 'Mine')),
        late: v.pipe(v.date(), v.minValue(from)),
        none: v.picklist(['a']),
      }),
    ],
    [
      'arktype',
      type({
        short: 'string >= 2',
        long: 'string <= 2',
        n: 'number',
        whole: 'number.integer',
        low: 'number > 0',
        high: 'number <= 5',
        size: "'s' | 'm'",
        email: 'string.email',
        day: 'Date',
        tags: 'string[] >= 2',
        on: 'boolean',
        own: type('string >= 2').configure({ message: 'Mine' }),
        late: type('Date').atOrAfter(from),
        none: "'a'",
      }),
    ],
  ])('of %s are sentences for a visitor, unless the schema has its own', async (_, schema) => {
    expect((await read(schema, sent)).errors).toEqual({
      short: ['Use at least 2 characters.'],
      long: ['Use at most 2 characters.'],
      n: ['Enter a number, such as 1250 or 12.5.'],
      whole: [WHOLE],
      low: ['Enter a number above 0.'],
      high: ['Enter 5 or less.'],
      size: [expect.stringMatching(/^Choose one of: (s, m|m, s)\.$/)],
      email: ['Enter an e-mail address, such as name@example.com.'],
      day: [DATE],
      tags: ['Choose at least 2.'],
      on: ['Choose yes or no.'],
      own: ['Mine'],
      late: ['Enter 2026-01-01 or a later date.'],
      none: ['Required'],
    });
  });
});
