import type { Level } from '../level.ts';
import type { Call } from '../syntax/expression.ts';
import { type Token, textOf } from '../syntax/tokens.ts';
import { type Term, derived, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import * as types from '../values/types.ts';
import { aggregate, caller } from './aggregates.ts';
import { numeric } from './arithmetic.ts';
import { compare } from './comparisons.ts';
import { about, settle } from './constants.ts';
import { convert, presentTime } from './conversions.ts';
import { jsonCall } from './json.ts';
import { mix } from './mixing.ts';
import { changeCase, textsOf, textual } from './text.ts';

const { NARROW, REAL, TEXT, UNKNOWN, decimal } = types;

const listOf = (terms: Term[]) => terms.map(({ sql }) => sql).join(', ');

type Translate = (t: Translation, args: Term[], name: string) => Term | undefined;

const ofOne =
  (translate: (t: Translation, term: Term, name: string) => Term | undefined): Translate =>
  (t, [term, more], name) =>
    term && !more && !isUnknown(term) ? translate(t, term, name) : undefined;

const length = ofOne((t, term) => {
  const text = textual(t, term);
  // MySQL's length() counts bytes.
  const name = t.dialect === 'mysql' && text.type.kind === 'text' ? 'char_length' : 'length';
  return derived(`${name}(${text.sql})`, NARROW, text);
});

const cased: Translate = (t, [term, more], name) =>
  term && !more ? changeCase(t, name as 'lower' | 'upper', term) : undefined;

/** MariaDB would cut the result to 17 digits when it sorts or groups. */
const wholeFloat = (t: Translation, name: string, term: Term) =>
  derived(t.mariadb ? `cast(${name}(${term.sql}) as double)` : `${name}(${term.sql})`, REAL, term);

const whole = ofOne((t, term, name) => {
  let number = numeric(t, term);
  if (number.type.kind === 'integer') number = convert(t, number, REAL);
  const type = number.type.kind === 'real' ? REAL : decimal(0);
  if (type === REAL) return wholeFloat(t, name, number);
  if (t.dialect !== 'sqlite') return derived(`${name}(${number.sql})`, type, number);
  const turned = (sql: string) => (name === 'floor' ? sql : `mx_decimal('-', 0, ${sql}, 0)`);
  return fromExact(turned(`mx_floor(${turned(exactOf(number))})`), type, number.nullable);
});

/** Nulls are passed over, where SQLite and MySQL would give null. */
const extreme: Translate = (t, args, name) => {
  const { type, terms } = mix(t, args);
  if (type.kind === 'unknown' || terms.length === 0) return undefined;
  if (t.dialect === 'postgres') return termOf(`${name}(${listOf(terms)})`, type);
  if (terms.length === 1) return terms[0];
  const filled = terms.map((term) =>
    term.nullable ? `coalesce(${listOf([term, ...terms])})` : term.sql,
  );
  const own = t.dialect === 'mysql' ? name : name === 'least' ? 'min' : 'max';
  const sql = `${own}(${filled.join(', ')})`;
  // Where a number is wanted of it, MariaDB would compare the texts as numbers.
  return termOf(t.mariadb && type.kind === 'text' ? `concat(${sql})` : sql, type);
};

const round: Translate = (t, [term, digits, more]) => {
  if (!term || more || isUnknown(term)) return undefined;
  const number = numeric(t, term);
  if (!digits && number.type.kind !== 'decimal') {
    return wholeFloat(
      t,
      t.dialect === 'sqlite' ? 'mx_round_float' : 'round',
      convert(t, number, REAL),
    );
  }
  const isPlaces = (value: unknown) => /^-?[12]?\d$/.test(String(value));
  const places = digits
    ? digits.constant && about(t, digits.constant, (it) => (isPlaces(it) ? Number(it) : undefined))
    : 0;
  if (places === undefined) return undefined;
  const isFloat = number.type.kind === 'real';
  const exact = isFloat ? convert(t, number, decimal(undefined)) : number;
  const type = decimal(Math.max(places, 0));
  const rounded =
    t.dialect === 'sqlite'
      ? fromExact(`mx_round(${exactOf(exact)}, ${places})`, type, number.nullable)
      : derived(
          `round(${t.dialect === 'mysql' ? `(${exact.sql} + 0.0)` : exact.sql}, ${places})`,
          type,
          number,
        );
  return isFloat ? convert(t, rounded, REAL) : rounded;
};

/** The functions that give one result everywhere. Each gives nothing for a call that it does not know. */
const FUNCTIONS = new Map<string, Translate>(
  Object.entries({
    now: (t, args) => (args.length === 0 ? presentTime(t) : undefined),
    lower: cased,
    upper: cased,
    length,
    char_length: length,
    floor: whole,
    ceil: whole,
    ceiling: whole,
    greatest: extreme,
    least: extreme,
    round,
    abs: ofOne((t, term) => {
      const number = numeric(t, term);
      const type = types.unbounded(number.type);
      if (!number.exact) return derived(`abs(${number.sql})`, type, number);
      return fromExact(`ltrim(${number.exact}, '-')`, type, number.nullable);
    }),
    coalesce(t, args) {
      const { type, terms } = mix(t, args);
      if (terms.length < 2) return terms[0];
      const sql = `coalesce(${listOf(terms)})`;
      const nullable = terms.every((term) => term.nullable);
      if (terms.some(({ exact }) => exact))
        return fromExact(`coalesce(${terms.map(exactOf).join(', ')})`, type, nullable);
      // Whatever the rest is, it stands in for the first.
      const first = args[0]!.type;
      const isLed =
        type.kind === 'unknown' && ['boolean', 'timestamp', 'json'].includes(first.kind);
      return termOf(sql, isLed ? first : type, nullable);
    },
    nullif(t, [first, second, more]) {
      if (!first || !second || more || isUnknown(first) || isUnknown(second)) return undefined;
      const value = settle(t, first);
      const equal = compare(t, '=', value, second).sql;
      const unlessEqual = (sql: string) => `(case when ${equal} then null else ${sql} end)`;
      return {
        ...termOf(unlessEqual(value.sql), value.type),
        exact: value.exact && unlessEqual(value.exact),
      };
    },
    concat(t, args) {
      const texts = textsOf(t, args);
      if (texts.length === 0 || texts.some(({ type }) => type.kind === 'blob')) return undefined;
      // MySQL's concat() is null if any part is.
      return termOf(
        t.dialect === 'mysql' ? `concat_ws('', ${listOf(texts)})` : `concat(${listOf(texts)})`,
        TEXT,
        false,
      );
    },
  } satisfies Record<string, Translate>),
);

/** These are sent as written, but give text if they are given text. */
const KEEPS_TEXT = /^(?:[lr]?trim|replace|substr|substring|left|right)$/;

/** `values(column)` is how MySQL's upsert names the value that was to be inserted. */
function proposed(level: Level, path: Token[]): Term {
  const name = level.t.nameIn(path.at(-1)!);
  const column = level.sources[0]?.columns.find((it) => level.t.sameName(it.name, name));
  const sql = `values(${textOf(path)})`;
  if (!column) return termOf(sql, UNKNOWN);
  const { kind, length: limit } = column.type;
  if (['text', 'json', 'blob'].includes(kind) && limit === undefined)
    level.used.add(`values(${name.toLowerCase()})`);
  return level.read(sql, { name, type: column.type, nullable: true });
}

export function callOf(level: Level, call: Call, foreign: boolean): Term {
  const { t } = level;
  const { name, written } = call;
  const [first] = call.args;
  if (name === 'values' && first?.kind === 'column') return proposed(level, first.path);
  const gathered = aggregate(level, call) ?? jsonCall(level, call);
  if (gathered) return gathered;
  const isPlain = !call.distinct && !call.order && !call.filter && !call.over;
  const translate = isPlain ? FUNCTIONS.get(name) : undefined;
  const known = translate?.(
    t,
    call.args.map((arg) => level.term(arg, foreign)),
    name,
  );
  if (known) return known;

  const args = call.args.map((arg) => level.term(arg, true));
  const sql = caller(level, call)(written, ...args.map((arg) => arg.sql));
  return termOf(sql, KEEPS_TEXT.test(name) && args[0]?.type.kind === 'text' ? TEXT : UNKNOWN);
}
