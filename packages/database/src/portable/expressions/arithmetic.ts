import { unsupported, valueError } from '../../errors.ts';
import { type Term, derived, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { misfit } from '../values/coerce.ts';
import * as types from '../values/types.ts';
import { MAX_SCALE, about, bound, settle, typeOfShape, typed } from './constants.ts';
import { convert } from './conversions.ts';
import { commonTypeOf, shapeBeside } from './mixing.ts';

const { DATE, INTEGER, NARROW, REAL, decimal, scaleOf } = types;

export const isArithmetic = (operator: string) => /^(?:[-+*/%^&|]|<<|>>)$/.test(operator);

/** A term as a number: a boolean counts as 0 or 1, and text must spell one. */
export function numeric(t: Translation, term: Term): Term {
  if (term.constant) {
    const shape = about(t, term.constant, (value, isNumber) =>
      shapeBeside(decimal(0), value, isNumber),
    );
    if (shape === undefined) throw misfit(decimal(undefined));
    if (shape === 'narrow') return termOf(term.sql, NARROW, false);
    if (shape === 'null') return typed(t, term, NARROW);
    return { ...typed(t, term, typeOfShape(shape)), nullable: false };
  }
  const { kind } = term.type;
  if (kind === 'unknown' || types.isNumeric(term.type)) return term;
  if (kind === 'boolean' || kind === 'null') return convert(t, term, NARROW);
  if (kind === 'text' || term.fromJson)
    return convert(t, convert(t, term, types.TEXT), decimal(undefined));
  throw valueError(`A query calculates with a value of type ${kind}, which is no number.`);
}

export function arithmetic(t: Translation, operator: string, left: Term, right: Term): Term {
  const asWritten = () => termOf(`(${left.sql} ${operator} ${right.sql})`, types.UNKNOWN);
  const isDecimal = (term: Term) => t.dialect === 'sqlite' && term.type.kind === 'decimal';
  if (isUnknown(left) || isUnknown(right)) {
    if (!(isDecimal(left) || isDecimal(right)) || !'+-*/%'.includes(operator)) return asWritten();
    const known = (term: Term) => (isUnknown(term) ? { ...term, type: decimal(undefined) } : term);
    return arithmetic(t, operator, known(left), known(right));
  }
  if ([left, right].some(({ type }) => types.isTemporal(type))) {
    return (
      withDays(t, operator, left, right) ??
      (t.dialect === 'postgres' ? asWritten() : noTimeArithmetic())
    );
  }
  // PostgreSQL takes keys out of JSON with "-", and compares texts with "%".
  const isOwn =
    left.type.kind === (operator === '-' ? 'json' : operator === '%' ? 'text' : undefined);
  if (t.dialect === 'postgres' && isOwn) return asWritten();

  const [a, b] = [operand(t, left, right), operand(t, right, left)];
  const type = commonTypeOf(a.type, b.type);
  if (operator === '^') {
    if (t.dialect === 'postgres')
      return derived(
        `(${a.sql} ^ ${b.sql})`,
        type.kind === 'decimal' ? decimal(undefined) : REAL,
        a,
        b,
      );
    throw unsupported(
      '"^" is a power on PostgreSQL and no power elsewhere',
      'Use power(), or (a | b) - (a & b) for xor',
    );
  }
  if (!'+-*/%'.includes(operator)) return bitwise(t, operator, a, b, type);
  const isSafe = right.constant && about(t, right.constant, (value) => Number(value) !== 0);
  if (type.kind === 'decimal') return onDecimals(t, operator, a, b, isSafe);

  const [x, y] = type.kind === 'real' ? [convert(t, a, REAL), convert(t, b, REAL)] : [a, b];
  const divides = (operator === '/' || operator === '%') && !isSafe;
  if (t.dialect === 'sqlite') {
    const divisor = divides ? `mx_divisor(${y.sql}, ${x.sql})` : y.sql;
    const sql =
      operator === '%' && type.kind === 'real'
        ? `mod(${x.sql}, ${divisor})`
        : `${x.sql} ${operator} ${divisor}`;
    return derived(inRange(sql, type), type, a, b);
  }
  // MariaDB does not notice that the lowest integer has no opposite.
  if (t.mariadb && operator === '-' && type.kind === 'integer' && !right.constant) {
    return derived(`((cast(${x.sql} as decimal(20, 0)) - ${y.sql}) div 1)`, type, a, b);
  }
  const spelt =
    t.dialect === 'mysql' && operator === '/' && type.kind === 'integer' ? 'div' : operator;
  const sql = `(${x.sql} ${spelt} ${y.sql})`;
  return derived(divides ? dividing(t, x, y, sql) : sql, type, a, b);
}

/** A small constant beside a small integer stays small, or PostgreSQL's functions would not take the result. */
function operand(t: Translation, term: Term, other: Term): Term {
  if (
    term.constant &&
    about(
      t,
      term.constant,
      (value) => other.type.narrow && shapeBeside(NARROW, value, false) === 'narrow',
    )
  ) {
    return termOf(
      t.dialect === 'postgres' ? typed(t, term, NARROW).sql : bound(t, term, NARROW),
      NARROW,
      false,
    );
  }
  return numeric(t, term);
}

const inRange = (sql: string, { kind }: types.Type) =>
  `mx_below(${sql}, ${kind === 'real' ? '9e999' : '9223372036854775808.0'})`;

/** MySQL would give null for a division by zero. */
const dividing = (t: Translation, a: Term, b: Term, sql: string) =>
  t.dialect === 'mysql' ? t.unless(`${b.sql} = 0 and ${a.sql} is not null`, 'division', sql) : sql;

function onDecimals(t: Translation, operator: string, a: Term, b: Term, isSafe?: boolean): Term {
  const [first, second] = [scaleOf(a.type), scaleOf(b.type)];
  const known = first !== undefined && second !== undefined;
  const widest = Math.max(first ?? 0, second ?? 0);
  const most = Math.max(MAX_SCALE, widest);
  const isCut = known && operator === '*' && first + second > most;
  const scale = !known
    ? undefined
    : operator === '/' || isCut
      ? most
      : operator === '*'
        ? first + second
        : widest;
  const type = decimal(scale);
  const nullable = a.nullable || b.nullable;

  if (t.dialect === 'sqlite') {
    const exact = `mx_decimal('${operator}', ${exactOf(a)}, ${exactOf(b)}, ${most})`;
    return fromExact(isCut ? `mx_round(${exact}, ${most})` : exact, type, nullable);
  }
  // A quotient gets the places of its dividend and few more. MySQL has at most 30.
  const places = t.dialect === 'mysql' ? 30 : most + 10;
  const dividend = operator === '/' ? `(${a.sql} + 0.${'0'.repeat(places)})` : a.sql;
  let sql = `(${dividend} ${operator} ${b.sql})`;
  // MySQL's remainder may be a negative zero, which does not equal zero.
  if (operator === '%' && t.dialect === 'mysql') sql = `(${sql} + 0)`;
  const isOwn = t.dialect === 'postgres' && !known && operator === '/';
  if ((operator === '/' || isCut) && !isOwn) sql = `round(${sql}, ${most})`;
  if (isOwn) sql = `trim_scale(round(${sql}, greatest(${most}, scale(${a.sql} + 0.0))))`;
  return termOf('/%'.includes(operator) && !isSafe ? dividing(t, a, b, sql) : sql, type, nullable);
}

/** `a / b` of exact numbers, where `b` is zero only if `a` is null. */
export const mean = (t: Translation, a: Term, b: Term) => onDecimals(t, '/', a, b, true);

function bitwise(t: Translation, operator: string, a: Term, b: Term, type: types.Type): Term {
  if (type.kind !== 'integer')
    throw valueError(`"${operator}" takes integers, and a query gives it a ${type.kind}.`);
  if (operator === '&' || operator === '|') {
    const sql = `(${a.sql} ${operator} ${b.sql})`;
    // MySQL's result has no sign.
    return derived(t.dialect === 'mysql' ? `cast(${sql} as signed)` : sql, type, a, b);
  }
  if (t.dialect === 'postgres') {
    return derived(`(${a.sql} ${operator} cast(${b.sql} & 63 as integer))`, a.type, a, b);
  }
  const shift = (sql: string) => `(${sql} ${operator} (${b.sql} & 63))`;
  if (t.dialect === 'sqlite') return derived(shift(a.sql), a.type, a, b);
  const sql =
    operator === '<<' ? shift(a.sql) : `if(${a.sql} < 0, ~${shift(`~${a.sql}`)}, ${shift(a.sql)})`;
  return derived(`cast(${sql} as signed)`, a.type, a, b);
}

export function negative(t: Translation, term: Term): Term {
  if (isUnknown(term)) return termOf(`(- ${term.sql})`, term.type);
  const number = numeric(t, term);
  const type = types.unbounded(number.type);
  if (number.exact)
    return fromExact(`mx_decimal('-', 0, ${number.exact}, 0)`, type, number.nullable);
  // The lowest integer has no opposite, which only a subtraction notices everywhere.
  if (type.kind === 'integer') return arithmetic(t, '-', termOf('0', NARROW, false), number);
  return derived(`(- ${number.sql})`, type, number);
}

/** A date plus or minus days, and the days between two dates. */
function withDays(t: Translation, operator: string, left: Term, right: Term): Term | undefined {
  if (operator === '+' && right.type.kind === 'date' && left.type.kind !== 'date') {
    return withDays(t, operator, right, left);
  }
  const isDay =
    right.constant &&
    about(t, right.constant, (value, isNumber) => shapeBeside(DATE, value, isNumber) === 'date');
  const [day, other] = [
    left.constant ? typed(t, left, DATE) : left,
    isDay ? typed(t, right, DATE) : settle(t, right),
  ];
  if (day.type.kind !== 'date' || (operator !== '+' && operator !== '-')) return undefined;
  if (other.type.kind === 'date' && operator === '-') {
    const forms = {
      sqlite: `cast(julianday(${day.sql}) - julianday(${other.sql}) as integer)`,
      postgres: `(${day.sql} - ${other.sql})`,
      mysql: `datediff(${day.sql}, ${other.sql})`,
    };
    return derived(t.pick(forms), NARROW, day, other);
  }
  if (other.type.kind !== 'integer' && other.type.kind !== 'null') return undefined;
  const days = convert(t, other, INTEGER).sql;
  const forms = {
    sqlite: `date(julianday(${day.sql}) ${operator} ${days})`,
    postgres: `(${day.sql} ${operator} cast(${days} as integer))`,
    mysql: `(${day.sql} ${operator} interval ${days} day)`,
  };
  return derived(t.pick(forms), DATE, day, other);
}

function noTimeArithmetic(): never {
  throw unsupported(
    'Only PostgreSQL calculates with times by "+" and "-"',
    'Calculate the Date in code and pass it',
  );
}
