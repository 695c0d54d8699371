import { valueError } from '../../errors.ts';
import type { Level } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Term, derived, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { fit } from '../values/coerce.ts';
import { BOOLEAN, TEXT, UNKNOWN } from '../values/types.ts';
import { about, placed, settle } from './constants.ts';
import { convert } from './conversions.ts';

/** A term as text. One of an unknown type, or a Buffer, stays as it is. */
export function textual(t: Translation, term: Term): Term {
  if (isUnknown(term) || term.type.kind === 'blob') return term;
  const own = settle(t, term);
  if (own.type.kind === 'blob' || own.type.kind === 'unknown') return own;
  return convert(t, own, TEXT);
}

/** Parts to be joined. On MySQL, a string among them leaves the collation to any column that is there. */
export function textsOf(t: Translation, terms: Term[]): Term[] {
  const isLed =
    t.dialect === 'mysql' &&
    terms.some((term) => !term.constant && /^(?:text|unknown)$/.test(term.type.kind));
  const isString = ({ constant }: Term) =>
    constant && about(t, constant, (value, isNumber) => typeof value === 'string' && !isNumber);
  return terms.map((term) =>
    isLed && isString(term) ? termOf(term.sql, TEXT, false) : textual(t, term),
  );
}

export function changeCase(t: Translation, way: 'lower' | 'upper', term: Term): Term {
  const text = textual(t, term);
  if (text.type.kind !== 'text' && t.dialect !== 'sqlite')
    return termOf(`${way}(${text.sql})`, UNKNOWN);
  // SQLite's own knows only ASCII.
  return derived(`${t.dialect === 'sqlite' ? 'mx_' : ''}${way}(${text.sql})`, TEXT, text);
}

export function joined(t: Translation, left: Term, right: Term): Term {
  const isOwn = [left, right].some((term) => isUnknown(term) || term.type.kind === 'json');
  // PostgreSQL joins arrays and JSON with it too.
  if (isOwn && t.dialect === 'postgres') return termOf(`(${left.sql} || ${right.sql})`, UNKNOWN);
  if (
    [left, right].some(({ type }) => type.kind === 'json') &&
    [left, right].every(({ type, constant }) => constant || type.kind === 'json')
  ) {
    throw valueError(
      'Only PostgreSQL merges JSON with "||". Merge it in code, or cast it to text to join that.',
    );
  }
  const [a, b] = textsOf(t, [left, right]) as [Term, Term];
  const sql = t.dialect === 'mysql' ? `concat(${a.sql}, ${b.sql})` : `(${a.sql} || ${b.sql})`;
  if (a.type.kind === 'text' && b.type.kind === 'text') return derived(sql, TEXT, a, b);
  const isBytes = a.type.kind === 'blob' && b.type.kind === 'blob';
  if (!isBytes) return termOf(sql, UNKNOWN);
  return derived(t.dialect === 'sqlite' ? `cast(${sql} as blob)` : sql, a.type, a, b);
}

/** An escape that ends a pattern stands for itself, where PostgreSQL would fail on some rows only. */
const closed = (pattern: string) => pattern.replace(/(?<!\\)((?:\\\\)*\\)$/, '$1\\');

function patternOf(level: Level, expression: Expression): Term {
  const { t } = level;
  if (expression.kind === 'call' && expression.name === 'lower' && expression.args.length === 1) {
    return changeCase(t, 'lower', patternOf(level, expression.args[0]!));
  }
  const term = level.term(expression);
  const { constant } = term;
  if (!constant) return textual(t, term);
  if (!about(t, constant, (value, isNumber) => typeof value === 'string' && !isNumber))
    return textual(t, term);
  const sql = placed(t, term, (value) => closed(fit(value, TEXT) as string), 'pattern');
  return termOf(t.dialect === 'postgres' ? `cast(${sql} as text)` : sql, TEXT, false);
}

/** `like` minds the case, and a backslash takes away a wildcard's meaning. */
export function like(level: Level, expression: Extract<Expression, { kind: 'like' }>): Term {
  const { t } = level;
  let subject = textual(t, level.term(expression.left));
  const escape = expression.escape && level.term(expression.escape, true).sql;
  // A type of PostgreSQL's own, such as citext, may have its own way to match.
  const isOwn = escape !== undefined || (isUnknown(subject) && t.dialect === 'postgres');
  let pattern = isOwn ? level.term(expression.right, true) : patternOf(level, expression.right);
  let { operator } = expression;
  if (operator.endsWith('ilike') && t.dialect !== 'postgres') {
    [subject, pattern] = [changeCase(t, 'lower', subject), changeCase(t, 'lower', pattern)];
    operator = operator.replace('ilike', 'like');
  }
  const sql =
    t.dialect === 'sqlite'
      ? `${operator.replace('like', 'glob')} mx_glob(${pattern.sql}, ${escape ?? "'\\'"})`
      : `${operator} ${pattern.sql}${escape ? ` escape ${escape}` : ''}`;
  return termOf(`(${subject.sql} ${sql})`, BOOLEAN);
}
