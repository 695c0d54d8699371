import type { Level } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Term, derived, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { isOwnText, misfit, seemsTime } from '../values/coerce.ts';
import * as types from '../values/types.ts';
import { about, bound, instant, placed, settle, shapeOf, typeOfShape, typed } from './constants.ts';
import { clockFor, convert, isNumberSql } from './conversions.ts';
import { commonTypeOf, shapeBeside } from './mixing.ts';

const { BOOLEAN, decimal } = types;

const EQUALITY = new Set(['=', '<>', 'is distinct from', 'is not distinct from']);
export const isComparison = (operator: string) =>
  EQUALITY.has(operator) || /^[<>]=?$/.test(operator);

/** Text as the number that it spells, and null where it spells none. */
function asNumber(t: Translation, term: Term): Term {
  const type = decimal(undefined);
  const { sql } = convert(t, term, types.TEXT);
  if (t.dialect === 'sqlite') return fromExact(`mx_if_number(${sql})`, type);
  const name = t.dialect === 'mysql' ? 'decimal(65, 30)' : 'numeric';
  return termOf(`(case when ${isNumberSql(t, sql)} then cast(${sql} as ${name}) end)`, type);
}

/** A constant in the type of the term that it is compared with; undefined if it can equal no such value. */
function beside(t: Translation, constant: Term, { type, fromJson }: Term): Term | undefined {
  const shape = about(t, constant.constant!, (value, isNumber) => {
    if (isOwnText(t.dialect, type, value)) return 'unknown';
    const found = shapeBeside(type, value, isNumber);
    if (found !== undefined || typeof value !== 'string') return found;
    // It is meant as a time, so to find nothing would mislead.
    if (types.isTemporal(type) && seemsTime(value)) throw misfit(type);
    return fromJson ? 'string in JSON' : undefined;
  });
  if (shape === undefined) return undefined;
  if (shape === 'string in JSON')
    return termOf(placed(t, constant, JSON.stringify, shape), type, false);
  if (shape === 'null' || shape === 'unknown')
    return termOf(shape === 'null' ? 'null' : constant.sql, type);
  if (shape === 'timestamp') return termOf(instant(t, constant), type, false);
  const own = typeOfShape(shape);
  // A literal stays as it is, since a partial index may repeat it.
  const asWritten =
    own.kind === 'text'
      ? /^'/
      : own.kind === 'boolean' && t.dialect !== 'postgres'
        ? /^(?:[01]|true|false)$/
        : undefined;
  if (asWritten?.test(constant.sql)) return termOf(constant.sql, own, false);
  // Left without a cast, it takes the column's very type on PostgreSQL, such as `real` or `char(3)`.
  const isInferred = own.kind === type.kind && (own.narrow || !type.narrow) && own.kind !== 'json';
  const plain = t.dialect === 'postgres' ? isInferred : /^(?:integer|text|uuid)$/.test(own.kind);
  return {
    ...(plain ? termOf(bound(t, constant, own), own) : typed(t, constant, own)),
    nullable: false,
  };
}

const holdsNumber = (t: Translation, { constant, type }: Term) =>
  types.isNumeric(constant ? typeOfShape(about(t, constant, shapeOf)) : type);

/** What raw SQL or a function of the database's own gives, made fit to be compared with `other`. */
function unknownBeside(t: Translation, term: Term, other: Term): Term {
  if (!isUnknown(term)) return term;
  const { type } = other;
  if (term.isClock && type.kind === 'timestamp') return clockFor(t, term, type);
  // SQLite's own date functions write a blank where a stored time has "T", and its text is above any number.
  const isTidied =
    t.dialect === 'sqlite' &&
    (type.kind === 'timestamp' || (type.kind === 'decimal' && term.sql.startsWith("'")));
  return isTidied
    ? termOf(`mx_tidy(${term.sql}, '${JSON.stringify({ kind: type.kind, places: 3 })}')`, type)
    : term;
}

/** Both in one type; undefined if one is a constant that no value of the other's type equals. */
export function align(t: Translation, left: Term, right: Term): [Term, Term] | undefined {
  if (isUnknown(left) || isUnknown(right))
    return [unknownBeside(t, left, right), unknownBeside(t, right, left)];
  if (left.constant && !right.constant) return align(t, right, left)?.reverse() as [Term, Term];
  if (left.constant) left = settle(t, left);
  const spells = (term: Term, other: Term) =>
    (term.fromJson || (term.type.kind === 'text' && !other.constant)) && holdsNumber(t, other);
  if (spells(left, right)) left = asNumber(t, left);
  if (spells(right, left)) right = asNumber(t, right);
  if (right.constant) {
    // SQLite's own `->>` differs only in what it gives for numbers and booleans.
    const isWord = (value: unknown) =>
      typeof value === 'string' && !/^(?:[-\d]|true$|false$)/.test(value);
    const indexed = left.indexed !== undefined && about(t, right.constant, isWord);
    const isUntyped = left.type.kind === 'null' || left.type.kind === 'unknown';
    const own = isUntyped ? settle(t, right) : beside(t, right, left);
    if (!own) return undefined;
    if (indexed) return [{ ...left, sql: left.indexed! }, own];
    right = own;
  }
  const common = types.unbounded(commonTypeOf(left.type, right.type));
  return [comparable(t, left, common), comparable(t, right, common)];
}

export function comparable(t: Translation, term: Term, type: types.Type): Term {
  // Every database compares integers with decimals rightly, and can then use an index.
  if (term.type.kind === 'integer' && (type.kind === 'decimal' || type.kind === 'integer'))
    return term;
  if (term.type.kind === 'date' && type.kind === 'timestamp' && t.dialect !== 'sqlite') return term;
  if (type.kind === 'json' && t.dialect === 'postgres') return convert(t, term, types.JSONB);
  const converted = convert(t, term, type);
  if (type.kind !== 'json') return converted;
  const { sql } = converted;
  if (t.dialect === 'mysql' && !t.mariadb) return derived(`cast(${sql} as json)`, type, converted);
  return derived(`${t.mariadb ? 'json_normalize' : 'mx_json'}(${sql})`, type, converted);
}

function spell(t: Translation, operator: string, left: string, right: string): string {
  if (t.dialect !== 'mysql' || !operator.startsWith('is ')) return `(${left} ${operator} ${right})`;
  return `(${operator === 'is distinct from' ? 'not ' : ''}(${left} <=> ${right}))`;
}

/** What `=` or `<>` gives for a value that equals nothing: false or true, and null for a null. */
export function unequal(operator: string, { sql }: Term): string {
  if (operator === '=') return `(${sql} is null and null)`;
  if (operator === '<>') return `(${sql} is not null or null)`;
  return operator === 'is distinct from'
    ? `(${sql} is null or true)`
    : `(${sql} is null and false)`;
}

const spellsNumber = (value: unknown) =>
  typeof value === 'string' && /^-?\d+(?:\.\d+)?$/.test(value);

export function compare(t: Translation, operator: string, left: Term, right: Term): Term {
  const isOrder = !EQUALITY.has(operator);
  if (isOrder)
    [left, right] = [
      { ...left, indexed: undefined },
      { ...right, indexed: undefined },
    ];
  const pair = align(t, left, right);
  if (!pair) {
    const other = right.constant ? settle(t, left) : right;
    if (!isOrder) return termOf(unequal(operator, other), BOOLEAN);
    throw misfit(types.unbounded(other.type));
  }
  const [a, b] = pair;
  // SQLite would put any number below a text such as '50.00'.
  if (
    isOrder &&
    t.dialect === 'sqlite' &&
    isUnknown(a) &&
    b.constant &&
    about(t, b.constant, spellsNumber)
  ) {
    return termOf(
      `(${a.sql} ${operator} iif(typeof(${a.sql}) = 'text', ${b.sql}, ${b.sql} + 0))`,
      BOOLEAN,
    );
  }
  if ((a.exact ?? b.exact) && !operator.startsWith('is ')) {
    return derived(`(mx_compare(${exactOf(a)}, ${exactOf(b)}) ${operator} 0)`, BOOLEAN, a, b);
  }
  return termOf(spell(t, operator, a.sql, b.sql), BOOLEAN);
}

export const itemsOf = (expression: Expression) =>
  expression.kind === 'parens' && expression.items.length > 1 ? expression.items : undefined;

export function comparison(
  level: Level,
  operator: string,
  left: Expression,
  right: Expression,
): Term {
  const { t } = level;
  const [lefts, rights] = [itemsOf(left), itemsOf(right)];
  if (!lefts || lefts.length !== rights?.length) {
    return compare(t, operator, level.term(left), level.term(right));
  }
  const pairs = lefts.map((item, at) => [level.term(item), level.term(rights[at]!)] as const);
  if (operator === '=' || operator === '<>') {
    const parts = pairs.map(([a, b]) => compare(t, operator, a, b).sql);
    return termOf(`(${parts.join(operator === '=' ? ' and ' : ' or ')})`, BOOLEAN);
  }
  const aligned = pairs.map(([a, b]) => {
    const pair = align(t, a, b);
    if (pair) return pair;
    throw misfit((a.constant ? b : a).type);
  });
  const side = (at: 0 | 1) => `(${aligned.map((pair) => pair[at].sql).join(', ')})`;
  return termOf(spell(t, operator, side(0), side(1)), BOOLEAN);
}

/** `is` with null, true or false, of which Kysely makes a parameter at times. */
export function identity(
  level: Level,
  operator: string,
  left: Expression,
  right: Expression,
): Term {
  const { t } = level;
  const other = level.term(right);
  const word =
    other.constant &&
    about(t, other.constant, (value) =>
      value === null || typeof value === 'boolean' ? String(value) : undefined,
    );
  if (word === 'null') {
    const { sql } = settle(t, level.term(left, left.kind === 'column'));
    return termOf(`(${sql} ${operator} null)`, BOOLEAN, false);
  }
  const subject = settle(t, level.term(left));
  if (word === undefined && (isUnknown(other) || isUnknown(subject))) {
    return termOf(`(${subject.sql} ${operator} ${other.sql})`, BOOLEAN, false);
  }
  if (word !== undefined && ['boolean', 'unknown', 'null'].includes(subject.type.kind)) {
    return termOf(`(${subject.sql} ${operator} ${word})`, BOOLEAN, false);
  }
  return compare(
    t,
    operator === 'is' ? 'is not distinct from' : 'is distinct from',
    subject,
    other,
  );
}
