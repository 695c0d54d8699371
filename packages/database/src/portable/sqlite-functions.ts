import type Sqlite from 'better-sqlite3';
import { FineDate } from '../drivers/fine-time.ts';
import { toDate } from '../drivers/values.ts';
import { divisionError, rangeError, severalRowsError, unsupported, valueError } from '../errors.ts';
import { type Value, coerce, fit, misfit } from './values/coerce.ts';
import * as exact from './values/decimal.ts';
import { type Type, decimal } from './values/types.ts';

/** What SQLite hands to a function, null aside. An integer is a bigint, and a number is a float. */
type Held = bigint | number | string | Buffer;

const ZERO = { units: 0n, scale: 0 };

function decimalOf(value: unknown): exact.Decimal {
  const number = exact.parseDecimal(value);
  if (number) return number;
  throw misfit(decimal(undefined));
}

/** A value in the form in which SQLite stores its type. */
export function toHeld(value: Value | null, { kind }: Type, column?: string): Held | null {
  if (value instanceof Date)
    return (value instanceof FineDate ? value.rounded() : value).toISOString();
  if (typeof value === 'boolean') return BigInt(value);
  if (kind === 'integer' && typeof value === 'number') return BigInt(value);
  if (kind !== 'decimal' || value === null) return value;
  const number = decimalOf(value);
  if (exact.fitsSqlite(number)) return exact.nearest(number);
  throw unsupported(
    `SQLite keeps 15 significant digits of a decimal, and a value${column ? ` for "${column}"` : ''} has more`,
    'Round it, or store it as an integer of its smallest unit',
  );
}

/** Halves go to the even neighbour. */
function roundFloat(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** As PostgreSQL prints it. */
function textOf(value: Held, from: Type): string {
  if (from.kind === 'boolean') return String(value !== 0n);
  if (from.kind === 'decimal') {
    const number = decimalOf(value);
    const text = exact.formatDecimal(exact.rescale(number, from.scale ?? number.scale + 1));
    return from.scale === undefined ? text.replace(/\.?0*$/, '') : text;
  }
  if (from.kind === 'timestamp')
    return String(value)
      .replace('T', ' ')
      .replace(/\.?0*Z$/, '+00');
  if (typeof value !== 'number') return String(value);
  const plain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e15);
  return plain ? String(value) : value.toExponential().replace(/e([-+])(\d)$/, 'e$10$2');
}

function convert(value: Held, from: Type, to: Type): unknown {
  if (to.kind === 'text') return Buffer.isBuffer(value) ? value : textOf(value, from);
  const isText = from.kind === 'text';
  if (to.kind === 'integer' && isText) return /\./.test(String(value)) ? '' : value;
  if (to.kind === 'integer' && from.kind === 'decimal')
    return exact.rescale(decimalOf(value), 0).units;
  if (to.kind === 'integer' && typeof value === 'number') return BigInt(roundFloat(value));
  if (to.kind === 'decimal' && from.kind !== 'decimal' && typeof value === 'number') {
    return value.toPrecision(15);
  }
  return value;
}

const types = new Map<Held, Type>();
const typeIn = (json: Held) =>
  types.get(json) ?? types.set(json, JSON.parse(String(json))).get(json)!;

function calculate(operator: Held, first: Held, second: Held, places: Held): exact.Decimal {
  const [a, b] = [decimalOf(first), decimalOf(second)];
  if (operator === '+') return exact.add(a, b);
  if (operator === '-') return exact.add(a, exact.negate(b));
  if (operator === '*') return exact.multiply(a, b);
  if (b.units === 0n) throw divisionError();
  return operator === '/' ? exact.divide(a, b, Number(places)) : exact.remainder(a, b);
}

function globOf(pattern: string, escape: string): string {
  let glob = '';
  const characters = Array.from(pattern);
  for (let at = 0; at < characters.length; at++) {
    const escaped = characters[at] === escape && at + 1 < characters.length;
    const character = characters[escaped ? ++at : at]!;
    if (!escaped && character === '%') glob += '*';
    else if (!escaped && character === '_') glob += '?';
    else glob += '*?['.includes(character) ? `[${character}]` : character;
  }
  return glob;
}

/** Letter by letter, as the servers do it: "ß" has no capital, and "İ" becomes a plain "i". */
function changeCase(text: string, way: 'toLowerCase' | 'toUpperCase'): string {
  if (!/[^\0-\x7f]/.test(text)) return text[way]();
  return text.replaceAll(/[^]/gu, (letter) => {
    const [changed, more] = letter[way]();
    return more === undefined || way === 'toLowerCase' ? changed! : letter;
  });
}

const canonical = (value: unknown): unknown =>
  typeof value !== 'object' || value === null || Array.isArray(value)
    ? value
    : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));

/** Each gives null if an argument is null. A decimal goes from one to the next as exact text. */
const FUNCTIONS: Record<string, (...values: Held[]) => unknown> = {
  mx_cast(value, from, to, column) {
    const type = typeIn(to);
    const name = String(column) || undefined;
    const converted = fit(convert(value, typeIn(from), type), type, name);
    return type.kind === 'decimal' && type.precision === undefined && !name
      ? converted
      : toHeld(converted, type, name);
  },
  mx_decimal: (operator, a, b, places) => exact.formatDecimal(calculate(operator, a, b, places)),
  mx_compare: (a, b) => BigInt(exact.compare(decimalOf(a), decimalOf(b))),
  /** To go on with a float that has lost whole digits or all its places would sort and group wrongly. */
  mx_number(value) {
    const number = decimalOf(value);
    const held = exact.nearest(number);
    return typeof held === 'number' && Math.abs(held) >= 1e13 && exact.digitsOf(number) > 15
      ? toHeld(String(value), decimal(undefined))
      : held;
  },
  mx_float: Number,
  mx_round: (value, places) => exact.formatDecimal(exact.rescale(decimalOf(value), Number(places))),
  mx_round_float: (value) => roundFloat(Number(value)),
  mx_floor: (value) => exact.formatDecimal(exact.floor(decimalOf(value))),
  mx_divisor(value, _dividend) {
    if (Number(value) === 0) throw divisionError();
    return value;
  },
  /** SQLite goes on with a float where an integer overflows, and with infinity where a float does. */
  mx_below(value, limit) {
    if (typeof value === 'number' && Math.abs(value) >= Number(limit)) throw rangeError();
    return value;
  },
  mx_tidy(value, type) {
    const { kind, scale, places } = typeIn(type);
    if (kind === 'date') return typeof value === 'string' ? value.slice(0, 10) : value;
    if (kind === 'decimal') {
      const number =
        scale === undefined ? exact.parseDecimal(value) : exact.storedDecimal(value, scale);
      return number ? exact.nearest(number) : value;
    }
    // A number that is no stored time may be seconds as well as milliseconds.
    if (typeof value !== 'string' && places === undefined) return value;
    const date = toDate(typeof value === 'bigint' ? Number(value) : value);
    return (date instanceof Date && date.toJSON()) || value;
  },
  mx_if_number: (value) => coerce(value, 'decimal') ?? null,
  mx_glob(pattern, escape) {
    const glob = globOf(String(pattern), String(escape));
    if (Buffer.byteLength(glob) <= 50_000) return glob;
    throw valueError('A pattern is longer than the 50,000 bytes that SQLite takes. Shorten it.');
  },
  mx_lower: (text) => changeCase(String(text), 'toLowerCase'),
  mx_upper: (text) => changeCase(String(text), 'toUpperCase'),
  mx_json: (text) => JSON.stringify(JSON.parse(String(text), (_, value) => canonical(value))),
};

/** Gives a connection the functions that translated statements call. No schema refers to them. */
export function addFunctions(file: Sqlite.Database): Sqlite.Database {
  const options = { deterministic: true, safeIntegers: true, directOnly: true, varargs: true };
  for (const [name, compute] of Object.entries(FUNCTIONS)) {
    file.function(name, options, (...values: unknown[]) =>
      values.includes(null) ? null : compute(...(values as Held[])),
    );
  }

  type Sum = { total: exact.Decimal; count: number };
  const step = (sign: 1 | -1) => (sum: Sum, value: unknown) => {
    if (value === null) return sum;
    const number = decimalOf(value);
    const total = exact.add(sum.total, sign === 1 ? number : exact.negate(number));
    return { total, count: sum.count + sign };
  };
  file.aggregate<Sum>('mx_sum', {
    safeIntegers: true,
    start: () => ({ total: ZERO, count: 0 }),
    step: step(1),
    inverse: step(-1),
    result: ({ total, count }) => (count === 0 ? null : exact.formatDecimal(total)),
  });
  file.aggregate<unknown[]>('mx_only', {
    safeIntegers: true,
    start: () => [],
    step(seen, value: unknown) {
      if (seen.push(value) > 1) throw severalRowsError();
    },
    result: ([value = null]) => value,
  });
  return file;
}
