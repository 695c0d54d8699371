import { type } from 'arktype';
import * as fc from 'fast-check';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';

const one = (...values) => fc.constantFrom(...values);
const text = (minLength, maxLength) =>
  fc
    .array(one('a', 'Z', '1', ' ', '\n', '\r\n', '"', '<', '&', 'é', '%', '+', '\t'), {
      minLength,
      maxLength,
    })
    .map((pieces) => pieces.join(''));
const instant = fc.oneof(
  fc.date({ min: new Date('1900-01-01'), max: new Date('2200-01-01'), noInvalidDate: true }),
  one(new Date('2026-03-08'), new Date('2026-03-08T10:30Z'), new Date('2026-03-08T10:30:45Z')),
);
const SLUG = /^[a-z0-9]+(?:[_-][a-z0-9]+)*$/;
const SIZES = ['s', 'm', 'extra large'];

/** Each kind of field in zod, zod/mini, valibot and arktype; its values; and what a user might type. */
export const SCALARS = {
  text: [[z.string(), mini.string(), v.string(), type('string')], text(0, 5), ['', ' ', 'a\nb']],
  short: [
    [
      z.string().min(2).max(8),
      mini.string().check(mini.minLength(2), mini.maxLength(8)),
      v.pipe(v.string(), v.minLength(2), v.maxLength(8)),
      type('2 <= string <= 8'),
    ],
    text(2, 4),
    ['', 'a', 'ab', '123456789', 'abcd\nefg'],
  ],
  slug: [
    [
      z.string().regex(SLUG),
      mini.string().check(mini.regex(SLUG)),
      v.pipe(v.string(), v.regex(SLUG)),
      type(SLUG),
    ],
    one('a', 'a-1', 'x_y'),
    ['', 'a-b', 'a--b', 'A', 'a b', '-'],
  ],
  email: [
    [z.email(), mini.email(), v.pipe(v.string(), v.email()), type('string.email')],
    one('ada@example.com', 'a.b+c@sub.example.org'),
    ['', 'a@b', 'a..b@example.com', ' ada@example.com ', 'ada'],
  ],
  number: [
    [z.number(), mini.number(), v.number(), type('number')],
    fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
      one(0, 1.5, 10.001, 1e20),
    ),
    ['', '1.5', '1e3', '-0.25', '.5', '1.000'],
  ],
  count: [
    [
      z.int().positive().max(50),
      mini.int().check(mini.positive(), mini.lte(50)),
      v.pipe(v.number(), v.integer(), v.gtValue(0), v.maxValue(50)),
      type('0 < number.integer <= 50'),
    ],
    fc.integer({ min: 1, max: 50 }),
    ['', '0', '1', '1.5', '2.0', '50', '51', '1e1'],
  ],
  big: [
    [z.bigint(), mini.bigint(), v.bigint(), type('bigint')],
    fc.bigInt(),
    ['', '12', '1.5', ' -3 ', 'x'],
  ],
  flag: [[z.boolean(), mini.boolean(), v.boolean(), type('boolean')], fc.boolean()],
  date: [
    [z.date(), mini.date(), v.date(), type('Date')],
    instant,
    ['', '2026-03-08', '12026-03-08'],
  ],
  stamp: [
    [
      z.iso.datetime({ offset: true }),
      mini.iso.datetime({ offset: true }),
      v.pipe(v.string(), v.isoTimestamp()),
      type('string.date.iso'),
    ],
    one('2026-03-08T10:30:45+02:00', '2026-03-08T10:30:00Z', '2026-03-08T23:59:59.123456-07:00'),
    ['', '2026-03-08T10:30', '12026-03-08T10:30'],
  ],
  size: [
    [z.enum(SIZES), mini.enum(SIZES), v.picklist(SIZES), type.enumerated(...SIZES)],
    one(...SIZES),
  ],
  level: [[z.literal([0, 5]), mini.literal([0, 5]), v.picklist([0, 5]), type('0 | 5')], one(0, 5)],
};

const zodLike = (lib, withDefault) => ({
  list: lib.array,
  literal: lib.literal,
  nullable: lib.nullable,
  union: (branches, tag) => (tag ? lib.discriminatedUnion(tag, branches) : lib.union(branches)),
  object: (fields) =>
    lib.object(
      Object.fromEntries(
        fields.map(([name, schema, { optional, fallback }]) => [
          name,
          fallback ? withDefault(schema, fallback.value) : optional ? lib.optional(schema) : schema,
        ]),
      ),
    ),
});

export const LIBRARIES = {
  zod: zodLike(z, (schema, value) => schema.default(value)),
  'zod/mini': zodLike(mini, (schema, value) => mini._default(schema, value)),
  valibot: {
    ...zodLike(v, v.optional),
    union: (branches, tag) => (tag ? v.variant(tag, branches) : v.union(branches)),
  },
  arktype: {
    list: (item) => item.array(),
    literal: (value) => type.unit(value),
    nullable: (schema) => schema.or('null'),
    union: (branches) => type.or(...branches),
    object: (fields) =>
      type(
        Object.fromEntries(
          fields.map(([name, schema, { optional, fallback }]) =>
            fallback
              ? [name, schema.default(() => fallback.value)]
              : [optional ? `${name}?` : name, schema],
          ),
        ),
      ),
  },
};

const scalar = one(...Object.keys(SCALARS)).map((kind) => ({ kind }));
const PRESENCE = [{}, {}, { optional: true }, { nullable: true }];

/** An object of fields, described without a library. */
export const specs = fc.letrec((tie) => ({
  field: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 5,
      arbitrary: fc
        .tuple(
          scalar,
          one(...PRESENCE, { optional: true, nullable: true }, { defaulted: true }),
          one(false, false, false, true),
        )
        .chain(([spec, presence, disabled]) =>
          SCALARS[spec.kind][1].map((value) => ({
            ...spec,
            ...presence,
            disabled,
            fallback: presence.defaulted && { value },
          })),
        ),
    },
    fc
      .tuple(
        one('size', 'level', 'count', 'short', 'text', 'date'),
        one(...PRESENCE),
        one(false, false, true),
      )
      .map(([kind, presence, disabled]) => ({ list: { kind }, ...presence, disabled })),
    fc.tuple(tie('object'), one(...PRESENCE)).map(([spec, presence]) => ({ ...spec, ...presence })),
    fc
      .tuple(tie('object'), one(...PRESENCE))
      .map(([row, presence]) => ({ list: row, ...presence })),
    fc.tuple(tie('union'), one(...PRESENCE)).map(([spec, presence]) => ({ ...spec, ...presence })),
  ),
  object: fc
    .array(tie('field'), { minLength: 1, maxLength: 4 })
    .map((fields) => ({ fields: fields.map((field, at) => [`f${at}`, field]) })),
  union: fc.tuple(scalar, scalar, scalar, fc.boolean()).map(([a, b, c, isTagged]) => ({
    tag: isTagged && 'is',
    branches: [
      { fields: [...(isTagged ? [['is', { literal: 'a' }]] : []), ['a', a]] },
      { fields: [...(isTagged ? [['is', { literal: 'b' }]] : []), ['b', b], ['c', c]] },
    ],
  })),
}));

export function schemaOf(spec, name) {
  const library = LIBRARIES[name];
  let schema;
  if (spec.kind) schema = SCALARS[spec.kind][0][Object.keys(LIBRARIES).indexOf(name)];
  else if (spec.literal) schema = library.literal(spec.literal);
  else if (spec.list) schema = library.list(schemaOf(spec.list, name));
  else if (spec.branches)
    schema = library.union(
      spec.branches.map((each) => schemaOf(each, name)),
      spec.tag,
    );
  else
    schema = library.object(spec.fields.map(([key, field]) => [key, schemaOf(field, name), field]));
  return spec.nullable ? library.nullable(schema) : schema;
}

export function valuesOf(spec) {
  let values;
  if (spec.kind) values = SCALARS[spec.kind][1];
  else if (spec.literal) values = fc.constant(spec.literal);
  else if (spec.list) values = fc.array(valuesOf(spec.list), { maxLength: 3 });
  else if (spec.branches) values = fc.oneof(...spec.branches.map(valuesOf));
  else {
    values = fc.record(
      Object.fromEntries(spec.fields.map(([key, field]) => [key, valuesOf(field)])),
      {
        requiredKeys: spec.fields.filter(([, { optional }]) => !optional).map(([key]) => key),
        noNullPrototype: true,
      },
    );
  }
  return spec.nullable ? fc.option(values, { freq: 3 }) : values;
}

/** The arguments of each `field` call, with a spare row after those of a list. */
export function fieldsOf(spec, value, path = []) {
  const inside = spec.fields ?? spec.branches?.flatMap(({ fields }) => fields);
  if (inside)
    return [...new Map(inside)].flatMap(([key, field]) =>
      fieldsOf(field, value?.[key], [...path, key]),
    );
  if (spec.list?.fields)
    return [...(value ?? []), undefined].flatMap((row, at) =>
      fieldsOf(spec.list, row, [...path, at]),
    );
  const type = spec.list?.kind === 'size' ? 'checkbox' : undefined;
  return [[path.join('.'), { disabled: spec.disabled, type }]];
}
