import type { Level, Query } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Term, termOf } from '../term.ts';
import { BOOLEAN } from '../values/types.ts';
import { align, itemsOf, unequal } from './comparisons.ts';
import { settle } from './constants.ts';

const rowOf = (parts: Term[]) =>
  parts.length > 1 ? `(${parts.map(({ sql }) => sql).join(', ')})` : parts[0]!.sql;

/** `in` with a list or a sub-query. */
export function membership(
  level: Level,
  operator: string,
  left: Expression,
  right: Expression,
): Term {
  const subjects = (itemsOf(left) ?? [left]).map((item) => level.term(item));
  let sql: string;
  if (right.kind === 'parens') {
    sql = inList(level, operator, subjects, right.items);
  } else if (right.kind === 'query') {
    const query = level.query(right.tokens);
    // A limit makes it a sub-query in `from`, so this throws if it uses an outer column.
    if (level.t.mariadb && query.limited)
      Object.assign(level.inner(), { sealed: true }).query(right.tokens);
    sql = inQuery(level, operator, subjects, query);
  } else {
    sql = `${rowOf(subjects)} ${operator} ${level.term(right, true).sql}`;
  }
  return termOf(`(${sql})`, BOOLEAN);
}

function inQuery({ t }: Level, operator: string, subjects: Term[], query: Query): string {
  if (query.open || query.outputs.length !== subjects.length)
    return `${rowOf(subjects)} ${operator} (${query.print()})`;
  const pairs = subjects.map((subject, at) =>
    align(t, subject, termOf('null', query.outputs[at]!.type)),
  );
  if (pairs.includes(undefined)) return operator === 'in' ? 'false' : 'true';
  const list = query.print((term, at) => {
    const { sql, type } = align(t, subjects[at]!, settle(t, term))![1];
    // MariaDB overlooks the list's nulls if the subject is too large for the list's type.
    const isTight = t.mariadb && term.nullable && type.kind === 'decimal';
    return isTight ? `cast(${sql} as decimal(65, ${type.scale ?? 30}))` : sql;
  });
  // MySQL takes no limit there.
  const allowed =
    t.dialect === 'mysql' && query.limited ? `select * from (${list}) as listed` : list;
  return `${rowOf(pairs.map((pair) => pair![0]))} ${operator} (${allowed})`;
}

function inList(level: Level, operator: string, subjects: Term[], items: Expression[]): string {
  const { t } = level;
  // Items may need the subject in different types; each of those gets a list of its own.
  const lists = new Map<string, string[]>();
  for (const item of items) {
    const terms = ((subjects.length > 1 && itemsOf(item)) || [item]).map((it) => level.term(it));
    const pairs =
      terms.length === subjects.length
        ? terms.map((it, at) => align(t, subjects[at]!, it))
        : undefined;
    if (pairs?.includes(undefined)) continue;
    const subject = rowOf(pairs?.map((pair) => pair![0]) ?? subjects);
    if (!lists.has(subject)) lists.set(subject, []);
    lists.get(subject)!.push(rowOf(pairs?.map((pair) => pair![1]) ?? terms));
  }
  const not = operator !== 'in';
  const parts = [...lists].map(([subject, list]) => `${subject} ${operator} (${list.join(', ')})`);
  if (parts.length > 0) return parts.join(not ? ' and ' : ' or ');
  if (items.length === 0 || subjects.length > 1) return not ? '1 = 1' : '1 = 0';
  return unequal(not ? '<>' : '=', settle(t, subjects[0]!));
}
