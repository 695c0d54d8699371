import type { Level } from '../level.ts';
import type { Call } from '../syntax/expression.ts';
import { clausesOf, commaList, is } from '../syntax/tokens.ts';
import { type Term, exactOf, fromExact, isUnknown, termOf } from '../term.ts';
import * as types from '../values/types.ts';
import { mean, numeric } from './arithmetic.ts';
import { settle } from './constants.ts';
import { convert } from './conversions.ts';
import { jsonArgument, jsonText, jsonTypeOf } from './json.ts';
import { orderList } from './ordering.ts';

const { BOOLEAN, INTEGER, REAL, TEXT, UNKNOWN, decimal } = types;

export const JSON_AGGREGATE = /^(?:jsonb?_agg|json_group_array|json_arrayagg)$/;
const AGGREGATE = /^(?:count|sum|avg|min|max|bool_and|bool_or|string_agg|group_concat)$/;
const RANKING = /^(?:row_number|rank|dense_rank)$/;
const PICKING = /^(?:lag|lead|first_value|last_value)$/;

export const isAggregate = (name: string) => AGGREGATE.test(name) || JSON_AGGREGATE.test(name);

function windowOf(level: Level, { over }: Call): string {
  if (!over) return '';
  level.windowed = true;
  if (!is(over, '(')) return ` over ${over.text}`;
  const clauses = clausesOf(over.inner, ['partition by', 'order by', 'rows', 'range', 'groups']);
  // A frame that is measured in values takes only one key.
  const isMeasured = clauses.some(({ key }) => key === 'range') && level.t.dialect === 'mysql';
  const parts = clauses.map(({ key, body }) => {
    if (key === 'order by' && !isMeasured) return `${key} ${orderList(level, body)}`;
    if (key !== 'partition by') return `${key} ${level.verbatim(body)}`;
    return `${key} ${commaList(body)
      .map((item) => level.term(level.parse(item)).sql)
      .join(', ')}`;
  });
  return ` over (${parts.join(' ').trim()})`;
}

/** Gives the SQL for a call of any function with the `distinct`, order, filter and window of `call`. */
export function caller(level: Level, call: Call): (name: string, ...args: string[]) => string {
  const filter = call.filter && level.term(call.filter).sql;
  const order = call.order ? ` order by ${orderList(level, call.order)}` : '';
  const window = windowOf(level, call);
  return (name, first = '', ...rest) => {
    // MySQL has no `filter`, but its aggregates pass over nulls.
    const isFolded = filter !== undefined && level.t.dialect === 'mysql';
    if (isFolded) first = `case when ${filter} then ${first === '*' ? 1 : first} end`;
    const list = `${call.distinct ? 'distinct ' : ''}${[first, ...rest].join(', ')}${order}`;
    return `${name}(${list})${filter && !isFolded ? ` filter (where ${filter})` : ''}${window}`;
  };
}

export function aggregate(level: Level, call: Call): Term | undefined {
  const { t } = level;
  const { name, args } = call;
  if (RANKING.test(name)) return termOf(caller(level, call)(name), INTEGER, false);
  const picks = PICKING.test(name) && call.over && args.length < 3;
  if (!picks && !isAggregate(name)) return undefined;
  // With several arguments, SQLite's min() and max() are no aggregates.
  if (args.length === 0 || (args.length > 1 && !picks && name !== 'string_agg')) return undefined;
  level.aggregated ||= !call.over;
  if (JSON_AGGREGATE.test(name)) return jsonArray(level, call);

  const term = settle(t, level.term(args[0]!));
  if (name === 'string_agg') return joinAll(level, call, term);
  const apply = caller(level, call);
  if (name === 'count') return termOf(apply(name, term.sql), INTEGER, false);
  const rest = args.slice(1).map((it) => level.term(it, true).sql);
  if (isUnknown(term) || name === 'group_concat')
    return termOf(apply(name, term.sql, ...rest), UNKNOWN);
  if (picks) return termOf(apply(name, term.sql, ...rest), types.unbounded(term.type));
  if (name !== 'sum' && name !== 'avg') return extreme(level, name, term, apply);

  const number = numeric(t, term);
  const { type } = number;
  if (type.kind === 'real') return termOf(apply(name, number.sql), REAL);
  // PostgreSQL's sum of 64-bit integers is a decimal, and so divides with a fraction.
  let sum = termOf(apply('sum', number.sql), decimal(types.scaleOf(type)));
  if (t.dialect === 'sqlite' && (type.kind === 'decimal' || name === 'avg')) {
    sum = fromExact(apply('mx_sum', call.distinct ? number.sql : exactOf(number)), sum.type);
  }
  if (name === 'avg') return mean(t, sum, termOf(apply('count', number.sql), INTEGER));
  if (!type.narrow) return sum;
  return termOf(
    t.dialect === 'sqlite'
      ? sum.sql
      : `cast(${sum.sql} as ${t.dialect === 'mysql' ? 'signed' : 'bigint'})`,
    INTEGER,
  );
}

function extreme(level: Level, name: string, term: Term, apply: ReturnType<typeof caller>): Term {
  const { dialect } = level.t;
  const { sql, type } = term;
  const isLeast = name === 'min' || name === 'bool_and';
  const way = isLeast ? 'min' : 'max';
  if (dialect !== 'postgres') return termOf(apply(way, sql), types.unbounded(type));
  if (type.kind === 'boolean') return termOf(apply(isLeast ? 'bool_and' : 'bool_or', sql), BOOLEAN);
  if (type.kind === 'uuid')
    return termOf(`cast(${apply(way, `cast(${sql} as text) collate "C"`)} as uuid)`, type);
  if (type.kind === 'blob')
    return termOf(`decode(${apply(way, `encode(${sql}, 'hex') collate "C"`)}, 'hex')`, type);
  return termOf(apply(name, sql), types.unbounded(type));
}

/** MySQL's `group_concat`, with the order and filter of `call`. */
function groupConcat(level: Level, call: Call, item: string, separator: string): string {
  const filter = call.filter && level.term(call.filter).sql;
  const { order: merged, limit } = level.gathering;
  level.gathers = true;
  const order = call.order ? ` order by ${orderList(level, call.order)}` : merged;
  level.gathers = false;
  const value = filter ? `case when ${filter} then ${item} end` : item;
  return `group_concat(${call.distinct ? 'distinct ' : ''}${value}${order} separator ${separator}${limit})${windowOf(level, call)}`;
}

function joinAll(level: Level, call: Call, term: Term): Term {
  const { t } = level;
  const isText = !isUnknown(term) && term.type.kind !== 'blob';
  const { sql } = isText ? convert(t, term, TEXT) : term;
  const rest = call.args.slice(1).map((it) => level.term(it, true).sql);
  const type = isText ? TEXT : UNKNOWN;
  if (t.dialect !== 'mysql') return termOf(caller(level, call)('string_agg', sql, ...rest), type);
  // MySQL's separator must be a literal, so each item brings its own.
  const separator = `coalesce(${rest[0] ?? "''"}, '')`;
  const all = groupConcat(level, call, `concat(${separator}, ${sql})`, "''");
  return termOf(`substring(${all}, char_length(${separator}) + 1)`, type);
}

/** Each database's name works on all. Only SQLite's gives an empty array for no rows. */
function jsonArray(level: Level, call: Call): Term {
  const { t } = level;
  const item = jsonArgument(level, call.args[0]!);
  const keepsEmpty = call.name === 'json_group_array';
  let sql: string;
  if (t.dialect === 'postgres') {
    sql = caller(level, call)(call.name === 'jsonb_agg' ? call.name : 'json_agg', item.sql);
  } else if (t.dialect === 'sqlite') {
    sql = `nullif(${caller(level, call)('json_group_array', `json(${jsonText(t, item)})`)}, '[]')`;
  } else {
    // MySQL's own json_arrayagg takes no order.
    sql = `concat('[', ${groupConcat(level, call, jsonText(t, item), "','")}, ']')`;
  }
  return termOf(keepsEmpty ? `coalesce(${sql}, '[]')` : sql, jsonTypeOf(call.name));
}
