import { unsupported, valueError } from '../../errors.ts';
import { type Term, derived, exactOf, fromExact, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { FALSE_TEXTS, TRUE_TEXTS } from '../values/coerce.ts';
import {
  type Kind,
  NARROW,
  TIMESTAMP,
  type Type,
  isNumeric,
  isTemporal,
  nameOf,
} from '../values/types.ts';
import { MAX_SCALE, bound, postgresName, settle, typed } from './constants.ts';

/** The kinds that PostgreSQL casts to each, text aside, which it casts to and from all. */
const SOURCES: Partial<Record<Kind, Kind[]>> = {
  boolean: ['integer'],
  integer: ['boolean', 'decimal', 'real'],
  decimal: ['boolean', 'integer', 'real'],
  real: ['boolean', 'integer', 'decimal'],
  date: ['timestamp'],
  timestamp: ['date'],
};

export const canConvert = (from: Type, to: Type) =>
  [from.kind, to.kind].includes('text') ||
  [to.kind, 'null', 'unknown', ...(SOURCES[to.kind] ?? [])].includes(from.kind);

/** The term as a value of `to`, as PostgreSQL would cast it. A value that does not fit is an error. */
export function convert(t: Translation, term: Term, to: Type): Term {
  if (term.constant) return typed(t, term, to);
  const from = term.type;
  if (to.kind === 'unknown' || to.kind === 'null') return term;
  if (!canConvert(from, to)) {
    throw unsupported(
      `There is no cast from ${nameOf(from)} to ${nameOf(to)}`,
      'Convert it in code',
    );
  }
  if (from.kind === 'null') {
    return termOf(
      t.dialect === 'postgres' ? `cast(${term.sql} as ${postgresName(to)})` : term.sql,
      to,
    );
  }
  const isBounded = to.precision !== undefined && nameOf(from) !== nameOf(to);
  const isVariant =
    t.dialect === 'postgres' && (from.binary !== to.binary || (from.narrow && !to.narrow));
  if (from.kind === to.kind && !isBounded && !isVariant) return { ...term, type: to };
  if (from.kind === 'boolean' && isNumeric(to)) {
    const sql = t.dialect === 'postgres' ? `cast(${term.sql} as integer)` : term.sql;
    return convert(t, derived(sql, NARROW, term), to);
  }
  if (from.kind === 'integer' && to.kind === 'boolean')
    return derived(`(${term.sql} <> 0)`, to, term);

  if (t.dialect === 'sqlite') return onSqlite(term, to);
  return derived(t.dialect === 'mysql' ? onMysql(t, term, to) : onPostgres(term, to), to, term);
}

/** The SQL that stores a term in a column. The servers check its length and digits themselves. */
export function assign(t: Translation, term: Term, to: Type, column: string): string {
  if (to.kind === 'unknown') return term.sql;
  if (term.constant) return bound(t, term, to, column);
  if (term.isClock && to.kind === 'timestamp') return clockFor(t, term, to).sql;
  const from = term.type;
  if (!canConvert(from, to)) {
    throw valueError(
      `The column "${column}" (${nameOf(to)}) cannot take a value of type ${nameOf(from)}.`,
    );
  }
  if (t.dialect !== 'sqlite') {
    const needless = from.kind === to.kind || from.kind === 'unknown';
    return needless ? term.sql : convert(t, term, to).sql;
  }
  const isBounded = to.length !== undefined || to.kind === 'decimal';
  if (!isBounded && from.kind !== 'unknown') return convert(t, term, to).sql;
  // What a function of SQLite's own gives is checked only where its form matters.
  if (isBounded) return sqliteCast(term, to, column);
  return isTemporal(to) ? `mx_tidy(${term.sql}, '${JSON.stringify({ kind: to.kind })}')` : term.sql;
}

/** The present time to the millisecond. */
export function presentTime(t: Translation): Term {
  const forms = {
    sqlite: "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')",
    postgres: 'now()',
    mysql: 'now(3)',
  };
  return termOf(t.pick(forms), TIMESTAMP, false);
}

/** Raw SQL's clock as exact as a column of this type. One of whole seconds would round it into the future. */
export const clockFor = (t: Translation, clock: Term, { places }: Type) =>
  t.dialect === 'postgres' || (t.dialect === 'mysql' && places !== undefined && places < 3)
    ? clock
    : presentTime(t);

/** Gives a constant its own type first, so that `cast(1.5 as integer)` rounds. */
export function cast(t: Translation, term: Term, to: Type): Term {
  const own = settle(t, term);
  const isText =
    own.type.kind === 'text' || !canConvert(own.type, to) || own.type.kind === 'unknown';
  return convert(t, term.constant && isText ? term : own, to);
}

const sqliteCast = (term: Term, to: Type, column = '') =>
  `mx_cast(${exactOf(term)}, '${JSON.stringify(term.type)}', '${JSON.stringify(to)}', '${column.replaceAll("'", "''")}')`;

function onSqlite(term: Term, to: Type): Term {
  const { sql, type: from } = term;
  const native = (text: string) => derived(text, to, term);
  if (from.kind === 'integer' && to.kind === 'decimal' && to.precision === undefined)
    return native(sql);
  if (isNumeric(from) && to.kind === 'real') return native(`cast(${sql} as real)`);
  if (to.kind === 'text' && ['uuid', 'date', 'json'].includes(from.kind))
    return native(`(${sql} || '')`);
  if (to.kind === 'text' && from.kind === 'integer') return native(`cast(${sql} as text)`);
  const converted = sqliteCast(term, to);
  const isExact = to.kind === 'decimal' && to.precision === undefined;
  return isExact ? fromExact(converted, to, term.nullable) : native(converted);
}

function onPostgres({ sql, type: from }: Term, to: Type): string {
  if (from.kind === 'blob') return `convert_from(${sql}, 'utf8')`;
  if (from.kind === 'text' && to.kind === 'blob') return `convert_to(${sql}, 'utf8')`;
  // The others have no negative zero.
  if (from.kind === 'real' && to.kind === 'text') sql = `${sql} + cast(0 as real)`;
  // Each of its values has places of its own, which differ between the branches of a `case`.
  if (from.kind === 'decimal' && to.kind === 'text') {
    sql = from.scale === undefined ? `trim_scale(${sql})` : `round(${sql}, ${from.scale})`;
  }
  return `cast(${sql} as ${postgresName(to)})`;
}

// Brackets stand for backslashes, whose meaning in a literal depends on the server's settings.
const NUMBER = '^[[:space:]]*[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?[[:space:]]*$';
const DAY = '[0-9]{4}-[0-9]{2}-[0-9]{2}';
const TIME = '[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?';
const INSTANT = `^${DAY}(${TIME} ?(Z|[-+][0-9]{2}(:?[0-9]{2})?)?)?$`;

export const isNumberSql = (t: Translation, sql: string) =>
  `${sql} ${t.dialect === 'mysql' ? 'regexp' : '~'} '${NUMBER}'`;

export const mysqlTime = (sql: string, separator: string) =>
  `trim(trailing '.' from trim(trailing '0' from date_format(${sql}, '%Y-%m-%d${separator}%H:%i:%s.%f')))`;

/** MySQL's own casts give 0, null or the nearest limit for a value that does not fit. */
function onMysql(t: Translation, term: Term, to: Type): string {
  const { sql, type: from } = term;
  if (to.kind === 'text') return t.exactly(mysqlText(t, term));
  const isText = from.kind === 'text';
  const matching = (pattern: string, value: string, text = sql) =>
    isText ? t.unless(`${text} not regexp '${pattern}'`, 'misfit', value) : value;
  const list = (texts: string[]) => `lower(trim(${sql})) in ('${texts.join("', '")}')`;

  switch (to.kind) {
    case 'integer': {
      if (from.kind === 'unknown') return `cast(${sql} as signed)`;
      const whole = `(cast(${isText ? `trim(${sql})` : `round(${sql})`} as decimal(65, 0)) div 1)`;
      return matching('^[[:space:]]*[-+]?[0-9]+[[:space:]]*$', whole);
    }
    case 'real':
      return matching(NUMBER, `cast(${sql} as double)`);
    case 'decimal': {
      if (from.kind === 'integer' && to.precision === undefined) return sql;
      let number = sql;
      if (from.kind !== 'integer' && from.kind !== 'decimal') {
        number = t.unless(
          `abs(${sql}) >= 1e35`,
          to.precision === undefined ? 'inexact' : 'range',
          `cast(${sql} as decimal(65, 30))`,
        );
      }
      // PostgreSQL takes 15 digits of a float.
      if (from.kind === 'real')
        number = `round(${number}, coalesce(14 - floor(log10(nullif(abs(${sql}), 0))), 0))`;
      const { precision, scale = MAX_SCALE } = to;
      if (precision === undefined)
        return matching(NUMBER, `cast(${number} as decimal(65, ${scale}))`);
      const tooLarge = `abs(round(${number}, ${scale})) >= 1${'0'.repeat(precision - scale)}`;
      return matching(NUMBER, t.unless(tooLarge, 'range', `cast(${number} as ${nameOf(to)})`));
    }
    case 'boolean':
      return t.unless(`not ${list([...TRUE_TEXTS, ...FALSE_TEXTS])}`, 'misfit', list(TRUE_TEXTS));
    case 'date':
    case 'timestamp': {
      const name = to.kind === 'date' ? 'date' : 'datetime(6)';
      if (!isText) return `cast(${sql} as ${name})`;
      const text = `trim(${sql})`;
      const local = `cast(regexp_substr(${text}, '^${DAY}${to.kind === 'date' ? '' : `(${TIME})?`}') as ${name})`;
      const zone = `replace(coalesce(regexp_substr(substring(${text}, 12), '[-+].*'), ''), ':', '')`;
      const minutes = `if(left(${zone}, 1) = '-', 1, -1) * (concat(0, substring(${zone}, 2, 2)) * 60 + concat(0, substring(${zone}, 4)))`;
      // MariaDB cuts a fraction where the others round it.
      const exact = `timestampadd(minute, ${minutes}, ${local})${t.mariadb ? ' + interval 500 microsecond' : ''}`;
      const value = to.kind === 'date' ? local : `cast(${exact} as datetime(3))`;
      return matching(INSTANT, t.unless(`to_days(${local}) is null`, 'misfit', value), text);
    }
    case 'uuid': {
      const digits = `lower(replace(${sql}, '-', ''))`;
      const dashed = [21, 17, 13, 9].reduce((text, at) => `insert(${text}, ${at}, 0, '-')`, digits);
      return matching('^([0-9a-fA-F]{4}-?){7}[0-9a-fA-F]{4}$', dashed);
    }
    case 'json':
      return t.unless(`not json_valid(${sql})`, 'misfit', sql);
    default:
      return `cast(${sql} as binary)`;
  }
}

function mysqlText(t: Translation, { sql, type: from }: Term): string {
  const text = `cast(${sql} as char)`;
  switch (from.kind) {
    case 'boolean':
      return `(case when ${sql} then 'true' when not ${sql} then 'false' end)`;
    case 'timestamp':
      return `concat(${mysqlTime(sql, ' ')}, '+00')`;
    case 'decimal':
      if (from.scale !== undefined)
        return `cast(cast(${sql} as decimal(65, ${from.scale})) as char)`;
      return `trim(trailing '.' from trim(trailing '0' from cast(cast(${sql} as decimal(65, ${MAX_SCALE})) as char)))`;
    case 'real':
      // Beyond these, the two write an exponent at different points and in different forms.
      return t.unless(
        `${sql} <> 0 and (abs(${sql}) < 1e-4 or abs(${sql}) >= 1e15)`,
        'inexact',
        text,
      );
    case 'blob':
      return t.unless(`not (cast(${text} as binary) <=> ${sql})`, 'misfit', text);
    default:
      return text;
  }
}
