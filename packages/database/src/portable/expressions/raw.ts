import type { Level } from '../level.ts';
import type { Call, Expression } from '../syntax/expression.ts';
import { type Term, termOf } from '../term.ts';
import { UNKNOWN, decimal, isNumeric } from '../values/types.ts';
import { caller, isAggregate } from './aggregates.ts';
import { arithmetic, negative } from './arithmetic.ts';
import { about } from './constants.ts';
import { joined } from './text.ts';

/** The functions whose floats would spoil a decimal on SQLite. */
const ON_DECIMALS = /^(?:sum|avg|min|max|coalesce|round|abs)$/;

const own = (sql: string) => termOf(sql, UNKNOWN);

/** A literal beside an operator that is translated is translated with it. */
const adopted = (expression: Expression): Expression =>
  expression.kind === 'constant' ? { ...expression, raw: false } : expression;

/**
 * Raw SQL was written for one database, and means what it means there. Only what is wrong by anyone's
 * measure is put right: a value of the wrong type, a decimal taken for a float, a time in two forms.
 * `translate` gives what the query builder's expression of that form would be.
 */
export function translateRaw(
  level: Level,
  expression: Expression,
  translate: (expression: Expression) => Term,
): Term {
  const { t } = level;
  const written = (part: Expression) => level.term(part, true).sql;
  const isDecimal = (term: Term) => t.dialect === 'sqlite' && term.type.kind === 'decimal';
  // A condition stays 0 or 1 where the database has no booleans.
  const condition = () => own(translate(expression).sql);

  switch (expression.kind) {
    case 'constant':
      return own(translate(expression).sql);
    case 'unary': {
      if (expression.operator === 'not') return condition();
      const operand = level.term(expression.operand);
      return isDecimal(operand) ? negative(t, operand) : own(`(- ${operand.sql})`);
    }
    case 'binary':
      return /^[-+*/%&|^]|^<<$|^>>$/.test(expression.operator)
        ? calculation(level, expression)
        : condition();
    case 'like': {
      const { left, operator, right, escape } = expression;
      // Only PostgreSQL has this word.
      if (operator.endsWith('ilike') && t.dialect !== 'postgres')
        return translate({ ...expression, right: adopted(right) });
      return own(
        `(${written(left)} ${operator} ${written(right)}${escape ? ` escape ${written(escape)}` : ''})`,
      );
    }
    case 'path': {
      const { left, operator, step } = expression;
      return own(`(${written(left)} ${operator} ${written(step)})`);
    }
    case 'cast':
      return own(`cast(${written(expression.operand)} as ${expression.type})`);
    case 'case': {
      const { subject, whens, rest } = expression;
      const results = [...whens.map(([, then]) => then), ...(rest ? [rest] : [])].map((it) =>
        level.term(it, t.dialect !== 'sqlite'),
      );
      const parts = results.map(({ sql }, at) =>
        whens[at] ? `when ${written(whens[at][0])} then ${sql}` : `else ${sql}`,
      );
      const sql = `(case ${subject ? `${written(subject)} ` : ''}${parts.join(' ')} end)`;
      return termOf(sql, results.some(isDecimal) ? decimal(undefined) : UNKNOWN);
    }
    case 'call': {
      const [first] = expression.args;
      const isCorrected =
        t.dialect === 'sqlite' &&
        first &&
        ON_DECIMALS.test(expression.name) &&
        isDecimal(level.term(first));
      if (isCorrected) return translate({ ...expression, args: expression.args.map(adopted) });
      return /^(?:count|values)$/.test(expression.name)
        ? translate(expression)
        : call(level, expression);
    }
    default:
      return condition();
  }
}

function calculation(
  level: Level,
  { operator, left, right }: Extract<Expression, { kind: 'binary' }>,
): Term {
  const { t } = level;
  const [a, b] = [left, right].map((part) => {
    const term = level.term(part, true);
    return part.kind === 'column' && term.type.kind === 'decimal' ? level.term(part) : term;
  }) as [Term, Term];
  const isParameter = ({ constant }: Term) => constant !== undefined && 'index' in constant;
  const either = (test: (term: Term, other: Term) => boolean) => test(a, b) || test(b, a);
  const asBuilt = (part: Expression, term: Term) =>
    part.kind === 'constant' ? level.term(adopted(part)) : term;

  if (operator === '||') {
    // On MySQL it is "or", which nobody asks of a text.
    const isText = t.dialect === 'mysql' && either(({ type }) => type.kind === 'text');
    return isText ? joined(t, asBuilt(left, a), asBuilt(right, b)) : own(`(${a.sql} || ${b.sql})`);
  }
  const isFraction = (term: Term) =>
    isParameter(term) &&
    about(t, term.constant!, (value) => typeof value === 'number' && !Number.isInteger(value));
  const isCorrected = either((term, { type }) => {
    // PostgreSQL would take the value for an integer, and fail.
    if (type.kind === 'integer') return t.dialect === 'postgres' && isFraction(term);
    if (type.kind !== 'decimal') return false;
    // SQLite would calculate with floats, as would MySQL with a value.
    if (t.dialect === 'sqlite' || (t.dialect === 'mysql' && isParameter(term))) return true;
    return isNumeric(term.type) && operator !== '/';
  });
  if (!isCorrected || !'+-*/%'.includes(operator)) return own(`(${a.sql} ${operator} ${b.sql})`);
  return arithmetic(t, operator, asBuilt(left, a), asBuilt(right, b));
}

function call(level: Level, expression: Call): Term {
  const { name, written, args, bare } = expression;
  level.aggregated ||= isAggregate(name) && !expression.over;
  const isClock = args.length === 0 && (name === 'now' || name === 'current_timestamp');
  const sql = bare
    ? written
    : caller(level, expression)(written, ...args.map((arg) => level.term(arg, true).sql));
  // SQLite has no now().
  return { ...own(isClock && level.t.dialect === 'sqlite' ? 'current_timestamp' : sql), isClock };
}
