import { valueError } from '../../errors.ts';
import { type Term, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { coerce, isOwnText } from '../values/coerce.ts';
import * as types from '../values/types.ts';
import type { Type } from '../values/types.ts';
import { type Shape, about, bound, shapeOf, shapeOfNumber, typeOfShape } from './constants.ts';
import { convert } from './conversions.ts';

export function commonTypeOf(a: Type, b: Type): Type {
  const common = types.commonType(a, b);
  if (common) return common;
  throw valueError(
    `A query compares or mixes a value of type ${types.nameOf(a)} with one of type ${types.nameOf(b)}. Cast one of them.`,
  );
}

/** The type that a value takes beside one of `type`: that type, unless it needs more places. */
export function shapeBeside(type: Type, value: unknown, isNumber: boolean): Shape | undefined {
  if (value === null) return 'null';
  if (type.kind !== 'integer' && type.kind !== 'decimal') {
    const given = isNumber && type.kind === 'timestamp' ? Number(value) : value;
    return coerce(given, type.kind) === undefined ? undefined : type.kind;
  }
  // PostgreSQL's functions that take a small integer would not take a large one.
  if (type.narrow && Number.isInteger(value) && Math.abs(Number(value)) < 2 ** 15) return 'narrow';
  if (typeof value === 'number' || isNumber) return shapeOf(value, isNumber);
  // "1e3" from a URL is not the row 1000.
  if (type.kind === 'integer' && typeof value === 'string' && /e/i.test(value)) return undefined;
  const number = coerce(value, 'decimal');
  return number === undefined ? undefined : shapeOfNumber(number);
}

/** The one type for the branches of a `case`, the arguments of `coalesce` or a column of a union. */
export function mixedType(t: Translation, terms: Term[]): Type {
  if (terms.some(isUnknown)) return types.UNKNOWN;
  const known = terms.filter(({ constant }) => !constant).map(({ type }) => type);
  const base = known.length > 0 ? known.reduce(commonTypeOf) : types.NULL;
  let labelled = false;
  const own = terms.flatMap(({ constant }) => {
    if (!constant) return [];
    const shape = about(t, constant, (value, isNumber) => {
      if (base.kind === 'null') return shapeOf(value, isNumber);
      if (isOwnText(t.dialect, base, value)) return 'null';
      return (
        shapeBeside(base, value, isNumber) ?? (typeof value === 'string' ? 'label' : undefined)
      );
    });
    // As with "n/a" for a missing number, all becomes text.
    labelled ||= shape === 'label';
    if (shape === 'label') return [];
    // The `[]` that stands in for no rows is no other kind of JSON than the rows.
    if (shape === 'json' && base.built && about(t, constant, (value) => value === '[]'))
      return base;
    if (shape !== undefined) return typeOfShape(shape);
    throw valueError(
      `A query mixes a value of type ${types.nameOf(base)} with one that is not of that type. Cast one of them.`,
    );
  });
  if (labelled) return types.TEXT;
  return own.reduce(commonTypeOf, base === types.NULL ? (own.shift() ?? base) : base);
}

/** The terms, each as a value of their mixed type. */
export function mix(t: Translation, terms: Term[]): { type: Type; terms: Term[] } {
  const type = mixedType(t, terms);
  // Beside a column, a constant takes that column's very type on PostgreSQL, and its collation on MySQL.
  const isLed = terms.some((term) => !term.constant && term.type.kind === type.kind);
  const inherits =
    isLed &&
    (t.dialect === 'postgres'
      ? !/^(?:integer|decimal|json)$/.test(type.kind)
      : type.kind === 'text');
  return { type, terms: terms.map((term) => toMixed(t, term, type, inherits)) };
}

export function toMixed(t: Translation, term: Term, type: Type, inherits = false): Term {
  const converted =
    inherits && term.constant ? termOf(bound(t, term, type), type) : convert(t, term, type);
  if (!term.constant) return converted;
  return {
    ...converted,
    constant: undefined,
    nullable: about(t, term.constant, (value) => value === null),
  };
}
