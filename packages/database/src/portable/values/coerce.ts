import { isUtf8 } from 'node:buffer';
import type { Dialect } from '../../database-url.ts';
import { FineDate } from '../../drivers/fine-time.ts';
import { encodeValue } from '../../drivers/values.ts';
import { tooLongError, valueError } from '../../errors.ts';
import { asInteger, digitsOf, formatDecimal, parseDecimal, rescale } from './decimal.ts';
import { type Kind, type Type, nameOf } from './types.ts';

/** A decimal, date or JSON value is its text. */
export type Value = boolean | number | bigint | string | Date | Buffer;

export const TRUE_TEXTS = ['t', 'tr', 'tru', 'true', 'y', 'ye', 'yes', 'on', '1'];
export const FALSE_TEXTS = ['f', 'fa', 'fal', 'fals', 'false', 'n', 'no', 'of', 'off', '0'];

const INSTANT =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(\.\d+)?)? ?(?:Z|([-+]\d\d)(?::?(\d\d))?)?)?$/i;

/** Text without a zone is UTC. */
function parseInstant(text: string): Date | undefined {
  const parts = INSTANT.exec(text.trim());
  if (!parts) return undefined;
  const [, day, time = '00:00', second = '00', fraction = '', hours = '+00', minutes = '00'] =
    parts;
  // Date would take the 30th of February for a day in March.
  if (new Date(day!).getUTCDate() !== Number(day!.slice(8))) return undefined;
  const whole = Date.parse(`${day}T${time}:${second}${hours}:${minutes}`);
  const ms = whole + Number(fraction.slice(1, 4).padEnd(3, '0'));
  return Number(fraction.slice(4, 7)) > 0 ? new FineDate(ms, fraction.slice(0, 7)) : new Date(ms);
}

function toInstant(value: Value): Date | undefined {
  if (typeof value === 'string') value = parseInstant(value) ?? false;
  const date = typeof value === 'number' ? new Date(value) : value;
  if (!(date instanceof Date)) return undefined;
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date : undefined;
}

function toText(value: Value): string | undefined {
  if (value instanceof Date) return value.toISOString();
  if (Buffer.isBuffer(value) && (!isUtf8(value) || value.includes(0))) return undefined;
  return String(value).toWellFormed();
}

const counted = (value: Value) => parseDecimal(typeof value === 'boolean' ? Number(value) : value);

const READERS: Partial<Record<Kind, (value: Value) => Value | undefined>> = {
  boolean(value) {
    if (typeof value === 'object') return undefined;
    const text = String(value).trim().toLowerCase();
    return TRUE_TEXTS.includes(text) || (FALSE_TEXTS.includes(text) ? false : undefined);
  },
  integer(value) {
    if (Number.isSafeInteger(value)) return value;
    const number = typeof value === 'string' && /e/i.test(value) ? undefined : counted(value);
    return number && asInteger(number);
  },
  decimal(value) {
    const number = counted(value);
    return number && formatDecimal(number);
  },
  real(value) {
    const number = typeof value === 'number' || counted(value) ? Number(value) : Number.NaN;
    return Number.isFinite(number) ? number : undefined;
  },
  text: toText,
  uuid(value) {
    if (typeof value !== 'string' || !/^\{?(?:[\da-f]{4}-?){7}[\da-f]{4}\}?$/i.test(value))
      return undefined;
    const digits = value.replaceAll(/[-{}]/g, '').toLowerCase();
    return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  },
  date(value) {
    if (typeof value === 'number' || !toInstant(value)) return undefined;
    return toText(value)!.trim().slice(0, 10);
  },
  timestamp: toInstant,
  json(value) {
    const text = value instanceof Date ? JSON.stringify(value) : toText(value);
    try {
      JSON.parse(text!);
      return text;
    } catch {
      return undefined;
    }
  },
  blob(value) {
    if (typeof value !== 'string') return Buffer.isBuffer(value) ? value : undefined;
    return /^\\x(?:[\da-f]{2})*$/i.test(value)
      ? Buffer.from(value.slice(2), 'hex')
      : Buffer.from(value);
  },
};

/** The value as one of this kind, or undefined if it is none. */
export function coerce(given: unknown, kind: Kind): Value | null | undefined {
  const value = encodeValue(given, (date) => date) as Value | null;
  if (value === null) return null;
  const read = READERS[kind];
  return read ? read(value) : value;
}

const TIME_WORD = /^(?:-?infinity|now|today|tomorrow|yesterday|epoch)$/i;

/** Whether text that is no ISO time is yet meant as one. */
export const seemsTime = (text: string) =>
  TIME_WORD.test(text) || (/\d{4}/.test(text) && !/^\d{4}-\d\d-\d\d$/.test(text));

/** Whether one database takes this text for the type, beyond what all do, and without a doubt about its meaning. */
export function isOwnText(dialect: Dialect, { kind }: Type, value: unknown): boolean {
  if (typeof value !== 'string' || value.length > 100 || dialect === 'sqlite') return false;
  const isTime = kind === 'date' || kind === 'timestamp';
  if (dialect === 'mysql') return isTime && value.startsWith('0000-00-00');
  if (!isTime)
    return (kind === 'real' || kind === 'decimal') && /^(?:nan|[-+]?infinity)$/i.test(value);
  const isPlain =
    TIME_WORD.test(value) || /^\d{4}-\d\d?-\d|[a-z]{3}\w*\.? (?:\d\d?,? )?\d{4}/i.test(value);
  return isPlain && seemsTime(value) && !INSTANT.test(value.trim());
}

const WANTED: Partial<Record<Kind, string>> = {
  boolean: 'true or false',
  integer: 'a whole number of up to 64 bits',
  decimal: "a number, or text such as '12.50'",
  real: 'a finite number',
  text: 'a string',
  uuid: 'the 32 hexadecimal digits of a UUID',
  date: "a day such as '2026-03-08'",
  timestamp: 'a Date or ISO text, in the years 1 to 9999',
  json: 'an object, an array or JSON text',
  blob: 'a Buffer',
};

/** It does not repeat the value, which may be a secret. */
export function misfit(type: Type, column?: string): Error {
  const target = column ? `the column "${column}" (${nameOf(type)})` : `the type ${nameOf(type)}`;
  return valueError(`A value does not suit ${target}. It takes ${WANTED[type.kind]}.`);
}

/** The value as a column of this type would hold it. Throws if it would not. */
export function fit(given: unknown, type: Type, column?: string): Value | null {
  if (type.unsigned && /^\d{19,20}$/.test(String(given))) return String(given);
  const value = coerce(given, type.kind);
  if (value instanceof FineDate && type.places !== undefined && type.places <= 3)
    return value.rounded();
  if (value === undefined) throw misfit(type, column);
  if (typeof value !== 'string') return value;
  const { length, precision, scale } = type;

  if (length !== undefined && value.length > length) {
    const kept = Array.from(value.slice(0, 2 * length))
      .slice(0, length)
      .join('');
    // SQL lets blanks beyond the length go.
    if (/[^ ]/.test(value.slice(kept.length))) throw tooLongError(column, length);
    return kept;
  }
  if (precision === undefined) return value;
  const rounded = rescale(parseDecimal(value)!, scale!);
  if (digitsOf(rounded) <= precision) return formatDecimal(rounded);
  throw valueError(
    `A number is too large for ${column ? `the column "${column}", a ` : ''}${nameOf(type)}. ` +
      `It takes ${precision - scale!} digits before the point.`,
  );
}
