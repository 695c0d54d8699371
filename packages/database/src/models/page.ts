import { BadRequestError } from '@maxiter/core';
import { FineDate, fractionOf } from '../drivers/fine-time.ts';

/** One numbered page of rows. */
export interface Page<Item> {
  items: Item[];
  /** Counted from 1. */
  page: number;
  size: number;
  /** The number of rows on all pages. */
  total: number;
  /** At least 1. */
  pages: number;
}

/** One page of rows that continues from a cursor. */
export interface CursorPage<Item> {
  items: Item[];
  size: number;
  /** The `after` of the following page; null on the last. */
  next: string | null;
}

/** Page numbers and sizes come from URLs, so any number is brought into range, never refused. */
export function clamp(value: number | undefined, fallback: number, max: number): number {
  const wanted = value === undefined || Number.isNaN(Number(value)) ? fallback : Math.floor(value);
  return Math.min(Math.max(wanted, 1), max);
}

export function invalidCursor(): BadRequestError {
  return new BadRequestError(
    'The cursor is not one of this list. Start again from the first page.',
  );
}

/** `order` names the list's columns and directions, so that a cursor fits no other order. */
export function encodeCursor(order: string, values: unknown[]): string {
  const tagged = values.map((value) => {
    if (value instanceof Date) return { date: value.getTime(), fraction: fractionOf(value) };
    if (Buffer.isBuffer(value)) return { bytes: value.toString('base64') };
    return typeof value === 'bigint' ? { bigint: String(value) } : value;
  });
  return Buffer.from(JSON.stringify([order, ...tagged])).toString('base64url');
}

export function decodeCursor(cursor: string, order: string, count: number): unknown[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch {
    throw invalidCursor();
  }
  if (!Array.isArray(parsed) || parsed[0] !== order || parsed.length !== count + 1) {
    throw invalidCursor();
  }
  return parsed.slice(1).map(untag);
}

function untag(value: unknown): unknown {
  const isPlain = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (isPlain || value === null) return value;
  const { date, fraction, bytes, bigint } = Object(value) as Record<string, unknown>;
  if (typeof date === 'number' && !Number.isNaN(new Date(date).getTime())) {
    const isFine = typeof fraction === 'string' && /^\.\d{4,9}$/.test(fraction);
    return isFine ? new FineDate(date, fraction) : new Date(date);
  }
  if (typeof bytes === 'string') return Buffer.from(bytes, 'base64');
  if (typeof bigint === 'string' && /^-?\d{1,19}$/.test(bigint)) {
    const integer = BigInt(bigint);
    if (BigInt.asIntN(64, integer) === integer) return integer;
  }
  throw invalidCursor();
}
