import { type Decode, fromJson, toBoolean, toDate, toNumeric } from '../../drivers/values.ts';
import { formatDecimal, parseDecimal, storedDecimal } from './decimal.ts';
import type { Kind, Type } from './types.ts';

const DECODERS: Partial<Record<Kind, Decode>> = {
  boolean: toBoolean,
  integer: toNumeric,
  date: (value) => (typeof value === 'string' ? value.slice(0, 10) : value),
  timestamp: toDate,
  json: fromJson,
};

/** Turns what SQLite or MySQL gives for a type into its JavaScript value, where that differs. */
export function decoderOf({ kind, precision, scale, built }: Type): Decode | undefined {
  if (built) return fromBuiltJson;
  if (kind !== 'decimal') return DECODERS[kind];
  if (!scale) return wholeIfItIs;
  if (precision === undefined)
    return (value) => (Number.isNaN(Number(value)) && value !== 'NaN' ? value : Number(value));
  return (value) => {
    const number = storedDecimal(value, scale);
    return number ? formatDecimal(number) : value;
  };
}

/** A number, or a bigint for a large whole one, whether it comes as text, float or integer. */
function wholeIfItIs(value: unknown): unknown {
  const number =
    typeof value === 'number' && !Number.isSafeInteger(value) ? parseDecimal(value) : undefined;
  const given = number ? formatDecimal(number) : value;
  return toNumeric(typeof given === 'string' ? given.replace(/\.0*$/, '') : given);
}

function fromBuiltJson(value: unknown): unknown {
  if (typeof value !== 'string' || !/\d{16}/.test(value)) return fromJson(value);
  return JSON.parse(value, (_, part: unknown, context?: { source?: string }) =>
    typeof part === 'number' && /^-?\d{16,19}$/.test(context!.source!)
      ? toNumeric(context!.source)
      : part,
  );
}
