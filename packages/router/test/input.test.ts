import { type } from 'arktype';
import * as fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { asForm, asJson, asMultipart, posting, serve } from './harness.ts';

/** Serves an action that gives back its input, or its errors. */
async function echo(input, options = {}) {
  const seen = [];
  const served = await serve((r) =>
    r.route(['GET', 'POST'], '/:id?', { input, ...options }, (valid) => void seen.push(valid)),
  );
  const send = async (init, path = '/') => {
    const response = await served.ask(path, init);
    if (response.ok) return seen.at(-1);
    const { status, detail, errors } = await response.json();
    return errors ? { errors } : { status, detail };
  };
  return { ...served, send };
}
const field = async (schema, text) =>
  await (await echo(z.object({ x: schema }))).send(asForm(text));
const refused = { errors: { x: [expect.any(String)] } };

describe('merging', () => {
  const Input = z.object({ id: z.number(), a: z.number(), b: z.string() });

  it('ranks the path over the body over the query, and keeps declared fields only', async () => {
    const { send } = await echo(Input);
    expect(await send(asJson({ id: 9, b: 'body', admin: true }), '/1?id=8&a=2&b=query')).toEqual({
      id: 1,
      a: 2,
      b: 'body',
    });
  });

  it('does not convert JSON', async () => {
    const { send } = await echo(z.object({ n: z.number(), on: z.boolean() }));
    expect(Object.keys((await send(asJson({ n: '1' }))).errors)).toEqual(['n', 'on']);
  });

  it('takes a list for the whole input', async () => {
    expect(await (await echo(z.array(z.number()))).send(asJson([1, 2]))).toEqual([1, 2]);
  });

  it('gives the same nested input for JSON, a form, multipart and a query', async () => {
    const { send } = await echo(
      z.object({
        user: z.object({ name: z.string(), tags: z.array(z.string()) }),
        rows: z.array(z.object({ n: z.number(), ok: z.boolean() })),
        ids: z.array(z.number()),
      }),
    );
    const expected = {
      user: { name: 'Zoë & co', tags: ['a', 'b'] },
      rows: [
        { n: 1, ok: true },
        { n: 2, ok: false },
      ],
      ids: [7],
    };
    const entries = [
      ['user[name]', 'Zoë & co'],
      ['user[tags][]', 'a'],
      ['user[tags][]', 'b'],
      ['rows[10][n]', '2'],
      ['rows[9][n]', '1'],
      ['rows[9][ok]', 'on'],
      ['ids', '7'],
    ];
    const text = String(new URLSearchParams(entries));
    const all = [
      await send(asJson(expected)),
      await send(asForm(text)),
      await send(asMultipart(entries)),
      await send({}, `/?${text}`),
    ];
    expect(all).toEqual(Array(4).fill(expected));
    expect(await send(asForm('user[name]=a&rows[][n]=1&rows[][ok]=1&rows[][n]=x'))).toEqual({
      errors: { 'rows.1.n': [expect.any(String)] },
    });
  });

  it.each([
    ['arktype', type({ n: 'number', on: 'boolean', 'at?': 'Date' })],
    ['valibot', v.object({ n: v.number(), on: v.boolean(), at: v.optional(v.date()) })],
    [
      'zod/mini',
      mini.object({ n: mini.number(), on: mini.boolean(), at: mini.optional(mini.date()) }),
    ],
  ])('works with %s', async (_, schema) => {
    const { send } = await echo(schema);
    expect(await send(asForm('n=1&on=on&at=2026-03-08&extra=1'))).toEqual({
      n: 1,
      on: true,
      at: new Date('2026-03-08'),
    });
    expect(Object.keys((await send(asJson({ n: '1', on: true }))).errors)).toEqual(['n']);
  });
});

describe('conversion', () => {
  const Tree = z.object({
    n: z.number(),
    get child() {
      return Tree.optional();
    },
  });
  const Shape = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('a'), n: z.number() }),
    z.object({ kind: z.literal('b') }),
  ]);

  it.each([
    [z.number(), 'x=+%2012.5%C2%A0', 12.5],
    [z.number().optional(), 'x=', undefined],
    [z.number().default(5), 'x=+', 5],
    [z.number().nullable(), 'x=', null],
    [z.bigint(), 'x=9007199254740993', 9007199254740993n],
    [z.boolean(), '', false],
    [z.boolean().default(true), 'y=1', false],
    [z.boolean(), 'x=on', true],
    [z.boolean(), 'x=false&x=true', true],
    [z.string(), 'x=+007+', ' 007 '],
    [z.string().optional(), 'x=', ''],
    [z.email().optional(), 'x=', undefined],
    [z.email(), 'x=+a@example.com+', 'a@example.com'],
    [z.enum(['a']).optional(), 'x=', undefined],
    [z.union([z.literal('all'), z.number()]), 'x=3', 3],
    [z.literal([1, 2]), 'x=2', 2],
    [z.array(z.number()), 'y=1', []],
    [z.tuple([z.number(), z.boolean()]), 'x=1&x=yes', [1, true]],
    [z.record(z.string(), z.number()), 'x[1]=2', { 1: 2 }],
    [z.string().transform((text) => text.length), 'x=123', 3],
    [z.number().refine(async (n) => n > 0), 'x=1', 1],
    [Tree, 'x[n]=1&x[child][n]=2', { n: 1, child: { n: 2 } }],
    [Shape, 'x[kind]=a&x[n]=1', { kind: 'a', n: 1 }],
    [z.date(), 'x=2026-03-08', new Date('2026-03-08T00:00Z')],
    [z.date(), 'x=2026-03-08T10:30', new Date('2026-03-08T10:30Z')],
    [z.date(), 'x=2026-03-08T10:30:15.5+02:00', new Date('2026-03-08T08:30:15.5Z')],
    [z.date(), 'x=2026-03', new Date('2026-03-01')],
    [z.date(), 'x=2026-W01', new Date('2025-12-29')],
    [z.iso.datetime(), 'x=2026-03-08T10:30', '2026-03-08T10:30:00.000Z'],
  ])('case %#: reads %1$s', async (schema, text, expected) => {
    expect(await field(schema, text)).toEqual({ x: expected });
  });

  it.each([
    [z.number(), 'x='],
    [z.coerce.number(), 'x='],
    [z.number(), 'x=0x10'],
    [z.number(), 'x=1,5'],
    [z.number(), 'x=1e999'],
    [z.number(), 'x=9007199254740993'],
    [z.number(), 'x=1&x=2'],
    [z.boolean(), 'x=maybe'],
    [z.date(), 'x=2026-02-30'],
    [z.date(), 'x=2025-W53'],
    [z.date(), 'x=01/02/2026'],
  ])('case %#: refuses rather than guess', async (schema, text) => {
    expect(await field(schema, text)).toEqual(refused);
  });

  it('keeps the default of a boolean that a query leaves out', async () => {
    expect(await (await echo(z.object({ x: z.boolean().default(true) }))).send({})).toEqual({
      x: true,
    });
  });
});

describe('encodings', () => {
  const Name = z.object({ name: z.string() });
  const json = '{"name":"Zoë"}';

  it.each([
    ['application/json', `\uFEFF${json}`],
    ['application/json', Buffer.from(`\uFEFF${json}`, 'utf16le')],
    ['Application/JSON; charset="ISO-8859-1"', Buffer.from(json, 'latin1')],
    ['application/merge-patch+json', json],
    ['application/x-www-form-urlencoded; charset=windows-1252', 'name=Zo%EB'],
    ['application/x-www-form-urlencoded', '\uFEFFname=Zoë\r\n'],
    [
      'multipart/form-data; boundary=b; charset=iso-8859-1',
      Buffer.from(
        '--b\r\nContent-Disposition: form-data; name="name"\r\n\r\nZoë\r\n--b--',
        'latin1',
      ),
    ],
  ])('reads %s', async (contentType, body) => {
    expect(await (await echo(Name)).send(posting(contentType, body))).toEqual({ name: 'Zoë' });
  });

  it.each([
    ['application/json', '{"name": }', 400, "not valid JSON: Unexpected token '}'."],
    ['application/json', '{"name": "a"', 400, 'position 12'],
    ['application/json', Buffer.from(json, 'latin1'), 400, 'not valid utf-8'],
    ['application/json; charset=klingon', json, 415, 'klingon'],
    ['application/x-www-form-urlencoded', 'name=Zo%EB', 400, 'not valid utf-8'],
    [
      'application/x-www-form-urlencoded',
      'name=a&name[b]=c',
      400,
      'both as a value and as a group',
    ],
    ['application/xml', '<a/>', 415, 'application/xml'],
    ['text/plain', json, 415, 'Send application/json'],
    ['multipart/form-data', 'x', 400, 'Boundary not found'],
    [
      'multipart/form-data; boundary=b',
      '--b\r\nContent-Disposition: form-data; name="name"\r\n\r\ncut',
      400,
      'multipart body is broken',
    ],
  ])('names the cause for a bad %s', async (contentType, body, status, cause) => {
    expect(await (await echo(Name)).send(posting(contentType, body))).toEqual({
      status,
      detail: expect.stringContaining(cause),
    });
  });

  it('hands over the bytes, or the unread stream, where an action asks', async () => {
    const { text } = await serve((r) => {
      r.post('/signed', { input: Name }, ({ name }, ctx) => `${name} ${ctx.rawBody}`);
      r.post('/bytes', { body: 'bytes' }, (_, ctx) => ctx.request.body.toString());
      r.post('/stream', { body: 'stream' }, async (_, ctx) =>
        (await ctx.request.body.toArray()).join(''),
      );
    });
    expect(await text('/signed', asJson('{"name": "a" }'))).toBe('a {"name": "a" }');
    expect([
      await text('/bytes', posting('application/xml', '<a/>')),
      await text('/stream', asJson('{')),
    ]).toEqual(['<a/>', '{']);
  });
});

describe('limits', () => {
  const Any = z.looseObject({});

  it('take a body of the limit and refuse one byte more, declared or not, without waiting for it', async () => {
    const { status, raw } = await echo(Any, { limits: { body: 100 } });
    expect([
      await status('/', asForm('a='.padEnd(100, 'x'))),
      await status('/', asForm('a='.padEnd(101, 'x'))),
    ]).toEqual([204, 413]);
    const json = { 'content-type': 'application/json' };
    expect(await raw('POST /', { ...json, 'content-length': 1e9 })).toMatch(
      /^HTTP\/1.1 413[^]*larger than 100 bytes/,
    );
    expect(
      await raw(
        'POST /',
        { ...json, 'transfer-encoding': 'chunked' },
        `65\r\n${'x'.repeat(101)}\r\n`,
      ),
    ).toMatch(/^HTTP\/1.1 413/);
  });

  it('join a body that comes in many small chunks', async () => {
    const { raw } = await serve((r) => r.post('/', { input: Any }, (input) => input));
    const chunks = Array.from('{"text":"one byte at a time"}', (char) => `1\r\n${char}\r\n`).join(
      '',
    );
    const headers = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };
    expect(await raw('POST /', headers, `${chunks}0\r\n\r\n`)).toMatch(
      /\{"text":"one byte at a time"\}$/,
    );
  });

  it('refuse more than 32 levels and 1,000 fields', async () => {
    const { status } = await echo(Any);
    const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
    const names = (count) => Array.from({ length: count }, (_, at) => [`f${at}`, '1']);
    const inits = [
      asJson(nested(32)),
      asJson(nested(33)),
      asJson('['.repeat(200_000) + ']'.repeat(200_000)),
      asForm(`a${'[b]'.repeat(31)}=1`),
      asForm(`a${'[b]'.repeat(100_000)}=1`),
      asForm(String(new URLSearchParams(names(1000)))),
      asForm(String(new URLSearchParams(names(1001)))),
      asMultipart(names(1001)),
      asJson(Object.fromEntries(names(1001))),
    ];
    const statuses = [];
    for (const init of inits) statuses.push(await status('/', init).catch(() => 'cut'));
    expect(statuses).toEqual([204, 400, 400, 204, 400, 204, 413, 413, 413]);
  });

  it('leave __proto__ and its kin harmless', async () => {
    const { send } = await echo(Any);
    const form =
      '__proto__[bad]=1&constructor[prototype][bad]=1&a[__proto__][bad]=1&toString[x]=1&list[999999999]=1';
    const json = '{"__proto__":{"bad":1},"a":{"constructor":{"prototype":{"bad":1}}}}';
    const expected = { toString: { x: '1' }, list: ['1'] };
    expect([
      await send(asForm(form)),
      await send({}, `/?${form}`),
      await send(asJson(json)),
    ]).toEqual([expected, expected, { a: {} }]);
    expect({}.bad).toBeUndefined();
  });

  it('answer any field names without a fault, and read any value back', async () => {
    const { status, send } = await echo(
      z.object({ a: z.array(z.object({ b: z.number() })).optional(), text: z.string().optional() }),
    );
    const names = fc.string({
      unit: fc.constantFrom(
        'a',
        '[b]',
        '[]',
        '[0]',
        '[',
        ']',
        '[__proto__]',
        'constructor',
        '[length]',
        '%',
        '=',
      ),
      maxLength: 5,
    });
    const property = fc.asyncProperty(
      fc.array(names, { maxLength: 5 }),
      fc.string({ unit: 'binary' }),
      async (list, text) => {
        expect([204, 400, 422]).toContain(
          await status('/', asForm(list.map((name) => `${name}=1`).join('&'))),
        );
        expect(await send(asForm(String(new URLSearchParams({ text }))))).toEqual({ text });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
