import { unsupported } from '../../errors.ts';
import { comparable } from '../expressions/comparisons.ts';
import { mixedType, toMixed } from '../expressions/mixing.ts';
import type { Finish, Level, Output, Query, QueryPlace } from '../level.ts';
import { type Token, clausesOf, is } from '../syntax/tokens.ts';
import { termOf } from '../term.ts';
import { JSONB, UNKNOWN, nameOf } from '../values/types.ts';
import { clauseOf, limitsToOne } from './clauses.ts';
import { finishOutside } from './outputs.ts';
import { ENDINGS, translateSelect } from './select.ts';

const OPERATORS = ['union', 'intersect', 'except'].flatMap((it) => [
  `${it} all`,
  `${it} distinct`,
  it,
]);

/** A select, or several that `union`, `intersect` and `except` join. */
export function translateSelects(level: Level, tokens: Token[], place: QueryPlace): Query {
  const { t } = level;
  const parts = clausesOf(tokens, OPERATORS);
  if (parts.length === 1 && is(tokens[0], 'select')) return translateSelect(level, tokens, place);
  const [last, ...endings] = clausesOf(parts.at(-1)!.body, ENDINGS);
  parts.at(-1)!.body = last!.body;

  const members = parts.map(({ key, body }, at) => {
    if (t.dialect === 'sqlite' && /^(?:intersect|except) all/.test(key)) {
      throw unsupported(
        `SQLite has no "${key}"`,
        'Leave out "all", or number the equal rows with row_number()',
      );
    }
    const isGrouped = body.length === 1 && is(body[0], '(');
    const query = isGrouped
      ? level.query(body[0]!.inner)
      : is(body[0], 'select')
        ? translateSelect(level, body, {})
        : unread(level, body);
    if (at === 0) place.onFirst?.(query);
    return { key, query, isGrouped };
  });

  const raw = parts[1]?.head[0]?.raw === true;
  const first = members[0]!.query;
  const open = members.some(
    ({ query }) => query.open || query.outputs.length !== first.outputs.length,
  );
  const dropsEqual = members.slice(1).some(({ key }) => key !== 'union all');
  const outputs = (open ? [] : first.outputs).map(({ name }, at): Output => {
    const column = members.map(({ query }) => query.outputs[at]!);
    // A union in raw SQL has the types that its database gives it.
    const mixed =
      raw && !column.every(({ type }) => nameOf(type) === nameOf(column[0]!.type))
        ? UNKNOWN
        : mixedType(
            t,
            column.map(({ term }) => term),
          );
    const type = dropsEqual && mixed.kind === 'json' ? JSONB : mixed;
    const nullable = column.some((output) => output.nullable);
    return { name, type, nullable, term: termOf(t.quote(name), type, nullable) };
  });
  const finish: Finish = (term, at) => {
    const type = outputs[at]?.type;
    if (!type || type.kind === 'unknown') return term.sql;
    const mixed = toMixed(t, term, type);
    // PostgreSQL's plain json has no equality, and the others' text may differ for equal values.
    return (dropsEqual && type.kind === 'json' ? comparable(t, mixed, type) : mixed).sql;
  };

  // `intersect` binds more strongly than the other two, except on SQLite.
  const enclose = (sql: string) => (t.dialect === 'sqlite' ? `select * from (${sql})` : `(${sql})`);
  const runs: { key: string; sqls: string[] }[] = [];
  for (const { key, query, isGrouped } of members) {
    const sql = isGrouped ? enclose(query.print(finish)) : query.print(finish);
    if (key.startsWith('intersect') && !raw) runs.at(-1)!.sqls.push(`${key} ${sql}`);
    else runs.push({ key, sqls: [sql] });
  }
  const body = runs.map(({ key, sqls }, at) => {
    const run = sqls.join(' ');
    return `${key} ${at > 0 && sqls.length > 1 && t.dialect === 'sqlite' ? enclose(run) : run}`;
  });

  const whole = level.inner();
  whole.sources.push({ name: '', columns: outputs, open });
  const sql = [...body, ...endings.map((clause) => clauseOf(whole, clause, outputs))]
    .join(' ')
    .trim();
  return {
    outputs,
    open,
    single: limitsToOne(whole, endings),
    limited:
      endings.some(({ key }) => key === 'limit') || members.some(({ query }) => query.limited),
    print: (outer) => finishOutside(t, { outputs, open }, sql, outer),
  };
}

/** Such as `values (…)`. */
export function unread(level: Level, tokens: Token[]): Query {
  const sql = level.verbatim(tokens);
  return { outputs: [], open: true, single: false, limited: false, print: () => sql };
}
