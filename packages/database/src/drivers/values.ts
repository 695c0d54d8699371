import { MaxiterError } from '@maxiter/core';
import type { Row, Statement } from './driver.ts';
import { keepFraction } from './fine-time.ts';

export type Decode = (value: unknown) => unknown;
export type Decoders = [column: string, decode: Decode][];

export function decodeRows(rows: Row[], decoders: Decoders): Row[] {
  for (const [column, decode] of decoders) {
    for (const row of rows) {
      const value = row[column];
      if (value !== null) row[column] = decode(value);
    }
  }
  return rows;
}

/** Of two result columns with one name the row holds the last, so only its decoder counts. */
export function decodersFor<Column extends { name: string }>(
  columns: readonly Column[],
  { decoders }: Statement,
  choose: (column: Column) => Decode | undefined,
): Decoders {
  const byName = new Map<string, Decode | undefined>();
  for (const column of columns) {
    const { name } = column;
    byName.set(name, decoders?.has(name) ? decoders.get(name) : choose(column));
  }
  return [...byName].filter((entry): entry is Decoders[number] => entry[1] !== undefined);
}

/** A number, or a bigint for an integer that no number holds exactly. */
export function toNumeric(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'bigint') return value;
  const number = Number(value);
  // SQLite lets a column of numbers hold any text.
  if (Number.isNaN(number) && value !== 'NaN') return value;
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  return typeof value === 'bigint' || /^-?\d+$/.test(value) ? BigInt(value) : number;
}

export const toBoolean: Decode = (value) => value !== 0 && value !== '0';

export const fromJson: Decode = (value) => (typeof value === 'string' ? JSON.parse(value) : value);

const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d[ T][\d:.]+$/;

/** Text without a zone is UTC, which is what SQL's `current_timestamp` writes. */
export function toDate(value: unknown): unknown {
  if (typeof value !== 'string') return typeof value === 'number' ? new Date(value) : value;
  const zoned = value.endsWith('Z') || !WITHOUT_ZONE.test(value);
  return zoned ? new Date(value) : keepFraction(new Date(`${value.replace(' ', 'T')}Z`), value);
}

/** Gives objects and arrays as JSON text, and refuses what the databases would store unalike. */
export function encodeValue(value: unknown, encodeDate: (date: Date) => unknown): unknown {
  switch (typeof value) {
    case 'number':
      if (!Number.isFinite(value)) throw unstorable(String(value));
      return value;
    case 'undefined':
    case 'function':
    case 'symbol':
      throw unstorable(value === undefined ? 'undefined' : `a ${typeof value}`);
    case 'object':
      if (value === null || Buffer.isBuffer(value)) return value;
      if (value instanceof Date) {
        if (Number.isNaN(value.getTime())) throw unstorable('an invalid Date');
        return encodeDate(value);
      }
      if (ArrayBuffer.isView(value)) {
        return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      }
      if (value instanceof Promise || value instanceof Map || value instanceof Set) {
        throw unstorable(`a ${value.constructor.name}`);
      }
      return jsonOf(value);
    default:
      return value;
  }
}

function jsonOf(value: object): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw unstorable('an object that holds itself or a bigint, which JSON cannot,');
  }
}

export const isoDate = (date: Date) => date.toISOString();
export const mysqlDate = (date: Date) => date.toISOString().slice(0, -1).replace('T', ' ');

function unstorable(what: string): MaxiterError {
  return new MaxiterError(
    'MX_DATABASE_VALUE',
    `A query was given ${what} as a value. Pass a string, finite number, bigint, boolean, ` +
      `Date, Buffer, plain object, array or null.`,
  );
}
