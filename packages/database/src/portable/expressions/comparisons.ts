import { valueError } from '../../errors.ts';
import type { Level } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Term, derived, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { misfit } from '../values/coerce.ts';
import * as types from '../values/types.ts';
import { about, bound, instant, settle, shapeOf, typeOfShape, typed } from './constants.ts';
import { convert, isNumberSql } from './conversions.ts';
import { commonTypeOf, shapeBeside } from './mixing.ts';

const { BOOLEAN, decimal } = types;

const EQUALITY = new Set(['=', '<>', 'is distinct from', 'is not distinct from']);
export const isComparison = (operator: string) =>
  EQUALITY.has(operator) || /^[<>]=?$/.test(operator);

// PostgreSQL reads these as times, and the others cannot hold the first two.
const TIME_WORDS = /^(?:-?infinity|now|today|tomorrow|yesterday|epoch)$/i;
export const isTimeWord = (value: unknown) => typeof value === 'string' && TIME_WORDS.test(value);

/** Text from JSON as the number that it holds, and null where it holds something else. */
export function asNumber(t: Translation, term: Term): Term {
  const type = decimal(undefined);
  if (t.dialect === 'sqlite') return fromExact(`mx_if_number(${term.sql})`, type);
  const name = t.dialect === 'mysql' ? 'decimal(65, 30)' : 'numeric';
  return termOf(
    `(case when ${isNumberSql(t, term.sql)} then cast(${term.sql} as ${name}) end)`,
    type,
  );
}

/** A constant in the type of the term that it is compared with; undefined if it can equal no such value. */
function beside(t: Translation, constant: Term, { type }: Term): Term | undefined {
  const shape = about(t, constant.constant!, (value, isNumber) => {
    if (types.isTemporal(type) && t.dialect === 'postgres' && isTimeWord(value)) return 'unknown';
    const found = shapeBeside(type, value, isNumber);
    // It is meant as a time, so to find nothing would mislead.
    const isVague =
      typeof value === 'string' && /\d{4}/.test(value) && !/^\d{4}-\d\d-\d\d$/.test(value);
    if (found === undefined && types.isTemporal(type) && (isVague || isTimeWord(value)))
      throw misfit(type);
    return found;
  });
  if (shape === undefined) return undefined;
  if (shape === 'null' || shape === 'unknown')
    return termOf(shape === 'null' ? 'null' : constant.sql, type);
  if (shape === 'timestamp') return termOf(instant(t, constant), type, false);
  const own = typeOfShape(shape);
  // Left without a cast, it takes the column's very type on PostgreSQL, such as `real` or `char(3)`.
  const isInferred = own.kind === type.kind && (own.narrow || !type.narrow) && own.kind !== 'json';
  const plain =
    t.dialect === 'postgres' ? isInferred : own.kind === 'integer' || own.kind === 'text';
  const isText =
    own.kind === 'text' && !('index' in constant.constant!) && constant.sql.startsWith("'");
  if (isText) return termOf(constant.sql, own, false);
  return {
    ...(plain ? termOf(bound(t, constant, own), own) : typed(t, constant, own)),
    nullable: false,
  };
}

const holdsNumber = (t: Translation, { constant, type }: Term) =>
  types.isNumeric(constant ? typeOfShape(about(t, constant, shapeOf)) : type);

/** Both in one type; undefined if one is a constant that no value of the other's type equals. */
function align(t: Translation, left: Term, right: Term): [Term, Term] | undefined {
  if (isUnknown(left) || isUnknown(right)) {
    const time = [left, right].find(({ type }) => type.kind === 'timestamp');
    if (!time || t.dialect !== 'sqlite') return [left, right];
    // SQLite's own date functions write a blank where a stored time has "T".
    const tidy = (term: Term) =>
      term === time
        ? term
        : termOf(`mx_tidy(${term.sql}, '${JSON.stringify(time.type)}')`, time.type);
    return [tidy(left), tidy(right)];
  }
  if (left.constant && !right.constant) return align(t, right, left)?.reverse() as [Term, Term];
  if (left.constant) left = settle(t, left);
  if (left.fromJson && holdsNumber(t, right)) left = asNumber(t, left);
  if (right.fromJson && holdsNumber(t, left)) right = asNumber(t, right);
  if (right.constant) {
    const isUntyped = left.type.kind === 'null' || left.type.kind === 'unknown';
    const own = isUntyped ? settle(t, right) : beside(t, right, left);
    if (!own) return undefined;
    right = own;
  }
  const common = types.unbounded(commonTypeOf(left.type, right.type));
  return [comparable(t, left, common), comparable(t, right, common)];
}

export function comparable(t: Translation, term: Term, type: types.Type): Term {
  // Every database compares integers with decimals rightly, and can then use an index.
  if (term.type.kind === 'integer' && (type.kind === 'decimal' || type.kind === 'integer'))
    return term;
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
function unequal(operator: string, { sql }: Term): string {
  if (operator === '=') return `(${sql} is null and null)`;
  if (operator === '<>') return `(${sql} is not null or null)`;
  return operator === 'is distinct from'
    ? `(${sql} is null or true)`
    : `(${sql} is null and false)`;
}

export function compare(t: Translation, operator: string, left: Term, right: Term): Term {
  const pair = align(t, left, right);
  if (!pair) {
    const other = right.constant ? settle(t, left) : right;
    if (EQUALITY.has(operator)) return termOf(unequal(operator, other), BOOLEAN);
    throw misfit(types.unbounded(other.type));
  }
  const [a, b] = pair;
  if (
    a.type.kind === 'json' &&
    b.type.kind === 'json' &&
    !EQUALITY.has(operator) &&
    t.dialect !== 'postgres'
  ) {
    throw valueError('JSON values have no order. Compare what ->> takes from them.');
  }
  if ((a.exact ?? b.exact) && !operator.startsWith('is ')) {
    return derived(`(mx_compare(${exactOf(a)}, ${exactOf(b)}) ${operator} 0)`, BOOLEAN, a, b);
  }
  return termOf(spell(t, operator, a.sql, b.sql), BOOLEAN);
}

const itemsOf = (expression: Expression) =>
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

/** `in` with a list or a sub-query. */
export function membership(
  level: Level,
  operator: string,
  left: Expression,
  right: Expression,
): Term {
  const { t } = level;
  const subjects = (itemsOf(left) ?? [left]).map((item) => level.term(item));
  const row = (parts: { sql: string }[]) =>
    parts.length > 1 ? `(${parts.map(({ sql }) => sql).join(', ')})` : parts[0]!.sql;
  const test = (subject: Term[], list: string) => `(${row(subject)} ${operator} ${list})`;

  if (right.kind === 'query') {
    const query = level.query(right.tokens);
    const typedOut = !query.open && query.outputs.length === subjects.length;
    const pairs = subjects.map((subject, at) => {
      const own = settle(t, subject);
      const other = typedOut ? query.outputs[at]!.type : types.UNKNOWN;
      if (other.kind === 'unknown' || isUnknown(own))
        return { term: subject, common: types.UNKNOWN };
      const aligned = align(t, subject, termOf('null', other));
      if (!aligned) return { term: termOf('null', other), common: other, misfit: true };
      return {
        term: aligned[0],
        common: types.unbounded(commonTypeOf(aligned[0].type, aligned[1].type)),
      };
    });
    if (pairs.some((pair) => pair.misfit))
      return termOf(operator === 'in' ? 'false' : 'true', BOOLEAN);
    let list = query.print(
      (term, at) => comparable(t, settle(t, term), pairs[at]?.common ?? types.UNKNOWN).sql,
    );
    if (t.dialect === 'mysql' && query.limited) {
      // MySQL takes no limit there, and MariaDB would then not find an outer column.
      if (t.mariadb) Object.assign(level.inner(), { sealed: true }).query(right.tokens);
      list = `select * from (${list}) as listed`;
    }
    return termOf(
      test(
        pairs.map(({ term }) => term),
        `(${list})`,
      ),
      BOOLEAN,
    );
  }
  if (right.kind !== 'parens') return termOf(test(subjects, level.term(right, true).sql), BOOLEAN);

  // Items may need the subject in different types; each of those gets a list of its own.
  const lists = new Map<string, { subject: Term[]; items: string[] }>();
  for (const item of right.items) {
    const terms = ((subjects.length > 1 && itemsOf(item)) || [item]).map((it) => level.term(it));
    const pairs =
      terms.length === subjects.length
        ? terms.map((it, at) => align(t, subjects[at]!, it))
        : undefined;
    if (pairs?.includes(undefined)) continue;
    const subject = pairs?.map((pair) => pair![0]) ?? subjects;
    const key = row(subject);
    if (!lists.has(key)) lists.set(key, { subject, items: [] });
    lists.get(key)!.items.push(row(pairs?.map((pair) => pair![1]) ?? terms));
  }
  const not = operator !== 'in';
  const parts = [...lists.values()].map(({ subject, items }) =>
    test(subject, `(${items.join(', ')})`),
  );
  if (parts.length > 0) return termOf(`(${parts.join(not ? ' and ' : ' or ')})`, BOOLEAN);
  if (right.items.length === 0 || subjects.length > 1)
    return termOf(not ? '(1 = 1)' : '(1 = 0)', BOOLEAN);
  return termOf(unequal(not ? '<>' : '=', settle(t, subjects[0]!)), BOOLEAN);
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
