import { unsupported } from '../../errors.ts';
import { JSON_AGGREGATE } from '../expressions/aggregates.ts';
import { settle } from '../expressions/constants.ts';
import type { Finish, Level, Query, QueryPlace } from '../level.ts';
import {
  type Clause,
  type Token,
  clausesOf,
  is,
  isName,
  isQuery,
  textOf,
} from '../syntax/tokens.ts';
import { clauseOf, limitsToOne, notePresent } from './clauses.ts';
import { finishOutside, outputList, tidied } from './outputs.ts';
import { addSources } from './sources.ts';

export const ENDINGS = ['order by', 'limit', 'offset', 'fetch', 'for', 'lock in'];
const PHRASES = [
  'into',
  'from',
  'where',
  'group by',
  'with rollup',
  'having',
  'window',
  ...ENDINGS,
];
const MODIFIERS = /^(?:all|distinct|distinctrow|high_priority|straight_join|sql_\w+)$/;

const isLimit = ({ key }: Clause) => key === 'limit' || key === 'offset' || key === 'fetch';

/** One select, without `with` and unions. */
export function translateSelect(outer: Level, tokens: Token[], place: QueryPlace): Query {
  const { t } = outer;
  const [first, ...clauses] = clausesOf(tokens.slice(1), PHRASES);
  const merged =
    place.scalar && t.dialect === 'mysql' && !tokens[0]!.raw
      ? mergeRows(outer, first!.body, clauses)
      : undefined;
  if (merged) return merged;

  const level = outer.inner();
  const items = first!.body;
  let start = 0;
  while (
    items[start]?.kind === 'word' &&
    MODIFIERS.test(items[start]!.value) &&
    start + 1 < items.length
  )
    start++;
  const distinct = items.slice(0, start).some((token) => is(token, 'distinct', 'distinctrow'));
  if (distinct && is(items[start], 'on')) {
    if (t.dialect !== 'postgres')
      throw unsupported('Only PostgreSQL has "distinct on"', 'Use row_number() in a sub-query');
    start += 2;
  }
  const has = (key: string) => clauses.some((clause) => clause.key === key);
  const texts = sourcesAndCondition(level, clauses);

  const wasSharing = t.sharesSlots;
  t.sharesSlots ||= t.dialect !== 'sqlite' && (distinct || has('group by'));
  const on = distinct && is(items[start - 2], 'on') ? items[start - 1] : undefined;
  const modifiers = on
    ? `distinct on (${clauseOf(level, { key: 'group by', head: [], body: on.inner })})`
    : level.verbatim(items.slice(0, start));
  const list = outputList(level, items.slice(start), tokens[0]!.raw);
  const { outputs, open } = list;
  level.aliases = outputs;
  const single =
    !has('from') || (level.aggregated && !has('group by')) || limitsToOne(level, clauses);
  const rest = clauses.map((clause) => texts.get(clause) ?? clauseOf(level, clause, outputs));
  t.sharesSlots = wasSharing;

  const limited = clauses.some(isLimit);
  // MySQL drops the order of a sub-query that has no limit.
  const order = clauses.findIndex(({ key }) => key === 'order by');
  if (place.derived && t.dialect === 'mysql' && !tokens[0]!.raw && order >= 0 && !limited)
    rest[order] += ` limit ${Number.MAX_SAFE_INTEGER}`;

  // The blank after the word may hold a hint for the planner.
  const lead = `select${items[0]?.space || ' '}${modifiers && `${modifiers} `}`;
  const text = (finish?: Finish, isFinal = false) =>
    [lead + list.print(finish, isFinal), ...rest].join(' ');
  const tidy: Finish = (term) => settle(t, term).sql;
  const print = (finish?: Finish) => {
    if (!finish) return distinct || place.scalar ? text(tidy) : text(undefined, place.final);
    if (!distinct && !has('order by') && !has('group by')) return text(finish);
    // A constant takes its type from its user, and is the same in every row.
    const inside: Finish = (term, at) => (term.constant ? finish : tidy)(term, at);
    const outside: Finish = (term, at) =>
      outputs[at]!.term.constant ? term.sql : finish(term, at);
    return finishOutside(t, list, text(inside), outside);
  };
  return { outputs, open, single, limited, print };
}

/** Translates `from` and `where` first, since the other clauses depend on them. */
function sourcesAndCondition(level: Level, clauses: Clause[]): Map<Clause, string> {
  const texts = new Map<Clause, string>();
  for (const clause of clauses) {
    if (clause.key === 'from') texts.set(clause, `from ${addSources(level, clause.body)}`);
    if (clause.key !== 'where') continue;
    texts.set(clause, clauseOf(level, clause));
    notePresent(level, level.parse(clause.body));
  }
  return texts;
}

const buildsJson = (tokens: Token[]): boolean =>
  tokens.some(({ kind, value, inner }) =>
    kind === 'word'
      ? JSON_AGGREGATE.test(value) || /^(?:json_object|to_json)$/.test(value)
      : buildsJson(inner),
  );

/**
 * Kysely's JSON helpers write `select json(rows) from (select …) as rows`. MariaDB does not let the
 * inner select see the outer query, and MySQL does not keep its order, so the two are made one.
 */
function mergeRows(outer: Level, item: Token[], [from, more]: Clause[]): Query | undefined {
  const { t } = outer;
  const [rows, as, name, after] = from?.key === 'from' && !more ? from.body : [];
  if (!is(rows, '(') || !is(as, 'as') || !isName(name) || after || !buildsJson(item))
    return undefined;
  const tokens = rows!.inner;
  if (!isQuery(tokens) || !is(tokens[0], 'select') || is(tokens[1], 'distinct')) return undefined;
  if (tokens.some((token) => is(token, 'union', 'intersect', 'except'))) return undefined;
  const [first, ...clauses] = clausesOf(tokens.slice(1), PHRASES);
  if (!clauses.every(({ key }) => /^(?:from|where|order by|limit|offset)$/.test(key)))
    return undefined;

  const inner = outer.inner();
  const texts = sourcesAndCondition(inner, clauses);
  const list = outputList(inner, first!.body);
  if (list.open) return undefined;
  const columns = list.outputs.map((output) => ({
    ...output,
    inline: settle(t, tidied(inner, output)),
  }));
  inner.gathers = true;
  const ending = (some: Clause[]) =>
    some.map((clause) => ` ${clauseOf(inner, clause, columns)}`).join('');
  const order = ending(clauses.filter(({ key }) => key === 'order by'));
  const limit = ending(clauses.filter(isLimit));

  const level = outer.inner();
  level.sources.push({ name: t.nameIn(name), columns, open: false });
  level.gathering = { order, limit };
  const result = outputList(level, item);
  const cannotGather = inner.aggregated || inner.windowed || (!t.mariadb && clauses.some(isLimit));
  if ((level.aggregated && cannotGather) || textOf(item).includes('*')) return undefined;
  const tail = [...texts.values()].join(' ') + (level.aggregated ? '' : order + limit);
  return {
    ...result,
    single: level.aggregated,
    limited: false,
    print: (finish) => `select ${result.print(finish)} ${tail}`,
  };
}
