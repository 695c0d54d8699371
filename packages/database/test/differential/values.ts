import * as fc from 'fast-check';

/** Every choice of a program is drawn through this, so that a seed gives the program again. */
export function diceOf(gen) {
  const below = (count) => gen(fc.nat, 2 ** 20) % count;
  const pick = (items) => items[below(items.length)];
  return {
    gen,
    below,
    pick,
    chance: (percent) => below(100) < percent,
    one: (...makers) => pick(makers)(),
    some: (least, most, make) =>
      Array.from({ length: least + below(most - least + 1) }, (_, at) => make(at)),
  };
}

/** The documented column types, by the kind of their values. */
export const COLUMN_TYPES = {
  boolean: ['boolean'],
  integer: ['integer', 'bigint'],
  real: ['real'],
  decimal: ['decimal(10, 2)', 'decimal(10, 2)', 'decimal(12, 4)', 'decimal(6, 0)'],
  text: ['text', 'varchar(12)', 'varchar(190)'],
  timestamp: ['timestamp', 'timestamptz', 'datetime'],
  date: ['date'],
  json: ['json', 'jsonb'],
  uuid: ['uuid'],
  blob: ['blob', 'bytea'],
};
export const KINDS = Object.keys(COLUMN_TYPES);

const TEXTS = [
  '| |a|A|a |ab|Ab|b|ä|Ä|straße|ΟΔΟΣ|Привет|🎉|🎈|e\u0301',
  `20% off|20 off|a_b|axb|a\\b|a*b|a?b|[a]|it's|"q"|a\nb|\t|?|$1`,
  '0|1|12|-3|1.50| 7 |1-lamp|kX93-secret|true|no|null|2026-03-08|{"a":1}',
].flatMap((list) => list.split('|'));
const INTEGERS = [0, 0, 1, 1, 2, 3, 7, -1, -7, 10, 12, 99, 100, 2026];
const EDGES = [
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 53 - 1,
  2n ** 53n + 1n,
  2n ** 63n - 1n,
  -(2n ** 63n),
];
const MONEY = [
  '0.00',
  '0.10',
  '0.20',
  '0.30',
  '5.00',
  '80.00',
  '50.00',
  '-0.01',
  '19.99',
  '1.005',
  '2.5',
  '-2.5',
  '99999.99',
];
const INSTANTS = [
  '2026-03-08T00:00:00.000Z',
  '2026-03-08T02:30:00.120Z',
  '2026-03-08T23:59:59.999Z',
  '2024-02-29T12:00:00.000Z',
  '1970-01-01T00:00:00.000Z',
  '1969-12-31T23:59:59.001Z',
  '2071-01-01T10:20:30.000Z',
  '1000-01-01T00:00:00.000Z',
  '9000-12-31T23:59:59.999Z',
];
const UUIDS = [
  '00000000-0000-4000-8000-000000000001',
  '12345678-1234-4234-8234-123456789012',
  'abcdef01-abcd-4bcd-abcd-abcdef012345',
];
export const JSON_KEYS = ['a', 'b', 'list', 'x y', 'ä', "it's", 'a.b'];

function json(dice, depth = 2) {
  const scalar = () =>
    dice.pick([null, true, false, 0, 5, 12, -1.5, '', 'a', '5', 'null', 'ä "q" \\ 🎉']);
  const child = () => (depth > 1 && dice.chance(30) ? json(dice, depth - 1) : scalar());
  if (dice.chance(30)) return dice.some(0, 3, child);
  return Object.fromEntries(dice.some(0, 4, () => [dice.pick(JSON_KEYS), child()]));
}

const MAKERS = {
  boolean: (dice) => dice.chance(50),
  integer: (dice) => dice.pick(dice.chance(6) ? EDGES : INTEGERS),
  real: (dice) =>
    dice.pick(
      dice.chance(5)
        ? [1e300, 1e-7, 1e15, -1e20]
        : [0, 0.1, 0.30000000000000004, 0.5, 1.5, 2.5, -2.5, 3, 99.5, 1234.5678],
    ),
  decimal: (dice) =>
    dice.chance(70) ? dice.pick(MONEY) : (dice.below(200_000) / 100 - 500).toFixed(2),
  text(dice) {
    if (dice.chance(90)) return dice.pick(TEXTS);
    if (dice.chance(30)) return dice.pick(TEXTS).repeat(dice.pick([5, 40]));
    // The manual lists both as differences: U+0000, and the capitals of rare scripts.
    const text = dice.gen(fc.string, { unit: 'grapheme', maxLength: 4 });
    return text.replaceAll('\0', '').replaceAll(/[\p{Cased}--[A-Za-zÀ-ÖØ-öø-þΑ-Ωα-ωА-я]]/gv, '');
  },
  timestamp: (dice) => new Date(dice.pick(INSTANTS)),
  date: (dice) => dice.pick(INSTANTS).slice(0, 10),
  json: (dice) => (dice.chance(10) ? dice.pick(['1', '"a"', 'null', 'true']) : json(dice)),
  uuid: (dice) => dice.pick(UUIDS),
  blob: (dice) => Buffer.from(dice.pick([[], [0], [97], [97, 0], [0, 255, 128], [65]])),
};

/** Other ways in which people write a value of each kind. */
const SPELLINGS = {
  boolean: [1, 0, 'true', 'f', 'on'],
  integer: ['1', '12', ' 7 ', '+2', 3n, 99.5, 1.5, '0.5', '1e1', 2n ** 64n, 1e30],
  real: ['1.5', '1e2', 2n],
  decimal: [5, 0.1, 0.3, 19.99, '5', '.5', '1e1', '0.105'],
  text: [0, 1, 12, 1.5, true],
  timestamp: [
    '2026-03-08T02:30:00.120Z',
    '2026-03-08T04:30:00.12+02:00',
    '2026-03-08 00:00:00',
    '2026-03-08T02:30:00.119600Z',
    '2026-03-08',
    '2026-02-30',
  ],
  date: [new Date('2026-03-08T10:00:00Z'), '2026-03-08T23:00:00-05:00', '2026-02-30', '08.03.2026'],
  json: ['{"a": 1}', 5, true, 'plain words'],
  uuid: [UUIDS[2].toUpperCase(), UUIDS[1].replaceAll('-', ''), '1234'],
  blob: ['a', new Uint8Array([97])],
};

export const valueOf = (dice, kind) => MAKERS[kind](dice);

/** Mostly a value of the kind; at times another spelling, a null, or a value of another kind. */
export function anyValueFor(dice, kind, odd = 30) {
  if (!dice.chance(odd)) return valueOf(dice, kind);
  if (dice.chance(15)) return null;
  return dice.chance(55) ? dice.pick(SPELLINGS[kind]) : valueOf(dice, dice.pick(KINDS));
}

/** A value that the column takes. */
export function storable(dice, { kind, type, required }) {
  if (!required && dice.chance(22)) return null;
  const value = valueOf(dice, kind);
  const length = /varchar\((\d+)/.exec(type)?.[1];
  if (length) return Array.from(value).slice(0, Number(length)).join('');
  return type === 'text' && dice.chance(2)
    ? `${value}${dice.below(1000)} ${'Grüße 🎉 '.repeat(8000)}`
    : value;
}

export function patternOf(dice) {
  const pieces = [
    '%',
    '%',
    '%',
    '_',
    'a',
    'A',
    'b',
    'ä',
    '20',
    '\\%',
    '\\_',
    '\\\\',
    '\\',
    '*',
    '?',
    '[',
    ']',
    ' ',
    'ПРИ',
    '🎉',
    'off',
  ];
  return dice.some(1, 4, () => dice.pick(pieces)).join('');
}
