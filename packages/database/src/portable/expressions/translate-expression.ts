import type { Level } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Term, derived, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import * as types from '../values/types.ts';
import { arithmetic, isArithmetic, negative } from './arithmetic.ts';
import { compare, comparison, identity, isComparison } from './comparisons.ts';
import { constantOf, settle } from './constants.ts';
import { canConvert, cast, convert } from './conversions.ts';
import { callOf } from './functions.ts';
import { jsonPath } from './json.ts';
import { membership } from './membership.ts';
import { translateRaw } from './raw.ts';
import { mix } from './mixing.ts';
import { joined, like } from './text.ts';

const { BOOLEAN, UNKNOWN } = types;

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export function translateExpression(level: Level, expression: Expression, foreign: boolean): Term {
  if (!expression.raw) return translate(level, expression, foreign);
  return translateRaw(level, expression, (corrected) => translate(level, corrected, foreign));
}

function translate(level: Level, expression: Expression, foreign: boolean): Term {
  const { t } = level;
  switch (expression.kind) {
    case 'opaque':
      return termOf(level.verbatim(expression.tokens), UNKNOWN);
    case 'constant':
      return constantOf(t, expression.token, expression.negated);
    case 'column': {
      const sql = expression.path.map(({ text }) => text).join('.');
      const found = level.find(expression.path);
      if (found) return level.read(sql, found.column, found.source, !foreign);
      t.missedName = true;
      level.used.add(expression.path.at(-1)!.value.toLowerCase());
      return termOf(sql, UNKNOWN);
    }
    case 'parens': {
      const terms = expression.items.map((item) => level.term(item, foreign));
      const sql = `(${terms.map((term) => term.sql).join(', ')})`;
      return terms.length === 1 ? { ...terms[0]!, sql } : termOf(sql, UNKNOWN);
    }
    case 'query':
      return scalar(level, expression, foreign);
    case 'exists':
      return termOf(`(exists (${level.query(expression.tokens).print()}))`, BOOLEAN, false);
    case 'logic': {
      const parts = expression.parts.map((part) => level.term(part).sql);
      const sql = parts.reduce((all, part, at) => `${all} ${expression.words[at - 1]} ${part}`);
      // What is not understood may end in something that belongs outside of the condition.
      const isWhole = expression.parts.every(({ kind }) => kind !== 'opaque');
      return isWhole ? termOf(`(${sql})`, BOOLEAN) : termOf(sql, UNKNOWN);
    }
    case 'unary': {
      const operand = level.term(expression.operand, foreign);
      return expression.operator === '-'
        ? negative(t, operand)
        : derived(`(not ${operand.sql})`, BOOLEAN, operand);
    }
    case 'binary':
      return binary(level, expression, foreign);
    case 'like':
      return like(level, expression);
    case 'between': {
      const subject = level.term(expression.left);
      const [from, to] = [level.term(expression.low), level.term(expression.high)];
      // An unknown subject may give another value each time, as random() does, and a server reads raw bounds itself.
      const isOwn =
        t.dialect !== 'sqlite' && [from, to].every((it) => isUnknown(it) && !it.isClock);
      if (isUnknown(subject) || isOwn)
        return termOf(
          `(${subject.sql} ${expression.not ? 'not ' : ''}between ${from.sql} and ${to.sql})`,
          BOOLEAN,
        );
      const [low, high] = [compare(t, '>=', subject, from), compare(t, '<=', subject, to)];
      return termOf(`(${expression.not ? 'not ' : ''}(${low.sql} and ${high.sql}))`, BOOLEAN);
    }
    case 'path':
      return jsonPath(level, expression);
    case 'cast':
      return castOf(level, expression, foreign);
    case 'case':
      return choice(level, expression, foreign);
    case 'call':
      return callOf(level, expression, foreign);
  }
}

function binary(level: Level, { operator, left, right }: Of<'binary'>, foreign: boolean): Term {
  const { t } = level;
  if (operator === '<=>' && t.dialect !== 'postgres') operator = 'is not distinct from';
  if (isComparison(operator)) return comparison(level, operator, left, right);
  if (operator === 'in' || operator === 'not in') return membership(level, operator, left, right);
  if (operator === 'is' || operator === 'is not') return identity(level, operator, left, right);
  if (operator === '||') return joined(t, level.term(left), level.term(right));
  if (isArithmetic(operator)) {
    return arithmetic(t, operator, level.term(left, foreign), level.term(right, foreign));
  }
  return termOf(
    `(${level.term(left, true).sql} ${operator} ${level.term(right, true).sql})`,
    UNKNOWN,
  );
}

function scalar(level: Level, { tokens }: Of<'query'>, foreign: boolean): Term {
  const query = level.query(tokens, { scalar: true });
  const type = !query.open && query.outputs.length === 1 ? query.outputs[0]!.type : UNKNOWN;
  const sql = query.print();
  // SQLite would take the first of several rows.
  const isChecked =
    level.t.dialect === 'sqlite' &&
    !query.single &&
    type.kind !== 'unknown' &&
    !foreign &&
    !tokens[0]!.raw;
  return termOf(
    isChecked ? `(with found(it) as (${sql}) select mx_only(it) from found)` : `(${sql})`,
    type,
  );
}

function castOf(level: Level, expression: Of<'cast'>, foreign: boolean): Term {
  const { t } = level;
  const name = expression.type;
  // A `char` is one character on PostgreSQL and any text on MySQL, and a `binary` may be padded.
  const type = /^(?:char\b|binary|smallint|int2|float4)/i.test(name)
    ? UNKNOWN
    : types.typeNamed(name);
  const operand = level.term(expression.operand);

  if (t.dialect === 'postgres' && !/^(?:blob|datetime)/i.test(name)) {
    // What takes the result, or an index, may need the very type that was named. And it has casts of its own.
    const isOwn =
      foreign ||
      isUnknown(operand) ||
      operand.fromJson ||
      (!operand.constant && !canConvert(operand.type, type));
    if (isOwn)
      return termOf(
        `cast(${operand.sql} as ${name})`,
        type.kind === 'integer' ? types.typeNamed(name, 'postgres') : type,
      );
  }
  const isNative =
    t.dialect === 'sqlite' && isUnknown(operand) && /^(?:integer|real|text|blob)$/.test(type.kind);
  if (isNative || type.kind === 'unknown')
    return termOf(`cast(${operand.sql} as ${isNative ? type.kind : name})`, type);
  if (operand.fromJson && type.kind !== 'json' && type.kind !== 'text') {
    return cast(t, convert(t, operand, types.TEXT), /^integer$/i.test(name) ? types.NARROW : type);
  }
  if (type.length === undefined) return cast(t, operand, type);
  // Unlike an assignment, a cast cuts.
  const text = cast(t, operand, types.TEXT);
  return derived(`substr(${text.sql}, 1, ${type.length})`, types.TEXT, text);
}

function choice(level: Level, { subject, whens, rest }: Of<'case'>, foreign: boolean): Term {
  const { t } = level;
  const compared = subject && level.term(subject);
  const isSimple = compared !== undefined && isUnknown(compared);
  const conditions = whens.map(([when]) => {
    const term = level.term(when);
    return compared && !isSimple ? compare(t, '=', settle(t, compared), term).sql : term.sql;
  });
  const branches = [...whens.map(([, then]) => then), ...(rest ? [rest] : [])];
  const mixed = mix(
    t,
    branches.map((branch) => level.term(branch, foreign)),
  );
  const type = rest ? mixed.type : types.unbounded(mixed.type);
  const spell = (sqls: string[]) => {
    const parts = sqls.map((sql, at) =>
      conditions[at] ? `when ${conditions[at]} then ${sql}` : `else ${sql}`,
    );
    return `(case ${isSimple ? `${compared.sql} ` : ''}${parts.join(' ')} end)`;
  };
  const nullable = !rest || mixed.terms.some((term) => term.nullable);
  if (mixed.terms.some(({ exact }) => exact))
    return fromExact(spell(mixed.terms.map(exactOf)), type, nullable);
  return termOf(spell(mixed.terms.map(({ sql }) => sql)), type, nullable);
}
