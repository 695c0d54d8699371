import { type Decode, fromJson, toBoolean, toDate, toNumeric } from '../../drivers/values.ts';
import { formatDecimal, storedDecimal } from './decimal.ts';
import type { Kind, Type } from './types.ts';

const DECODERS: Partial<Record<Kind, Decode>> = {
  boolean: toBoolean,
  integer: toNumeric,
  date: (value) => (typeof value === 'string' ? value.slice(0, 10) : value),
  timestamp: toDate,
  json: fromJson,
};

/** Turns what SQLite or MySQL gives for a type into its JavaScript value, where that differs. */
export function decoderOf({ kind, precision, scale }: Type): Decode | undefined {
  if (kind !== 'decimal') return DECODERS[kind];
  if (!scale) return (value) => toNumeric(typeof value === 'string' ? withoutZeros(value) : value);
  if (precision === undefined) return Number;
  return (value) => {
    const number = storedDecimal(value, scale);
    return number ? formatDecimal(number) : value;
  };
}

const withoutZeros = (text: string) => text.replace(/\.0*$/, '');
