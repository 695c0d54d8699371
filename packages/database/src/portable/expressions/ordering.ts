import type { Level, Output } from '../level.ts';
import { type Token, commaList, is } from '../syntax/tokens.ts';
import { type Term, isUnknown } from '../term.ts';
import type { Kind } from '../values/types.ts';
import { settle } from './constants.ts';

const BLANKS: Partial<Record<Kind, string>> = {
  boolean: '0',
  integer: '0',
  decimal: '0',
  real: '0',
  text: "''",
  uuid: "''",
  blob: "''",
  date: 'current_date',
  timestamp: 'now()',
};

/** The selected column that a bare name or a position means. */
export function outputAt(level: Level, tokens: Token[], outputs: Output[]): Output | undefined {
  const [token, more] = tokens;
  if (!token || more) return undefined;
  if (token.kind === 'number') return outputs[Number(token.text) - 1];
  if (token.kind !== 'word' && token.kind !== 'name') return undefined;
  return outputs.find(({ name }) => level.t.sameName(name, level.t.nameIn(token)));
}

/** With `distinct` or `group by`, MySQL may not see that an expression is a selected one, but knows its name. */
export function twinOf(level: Level, sql: string, outputs: Output[]): string | undefined {
  const { t } = level;
  if (t.dialect !== 'mysql' || t.mariadb) return undefined;
  const twin = outputs.find(
    ({ name, term, inline }) => term.sql === sql && name && !inline && !level.hasColumn(name),
  );
  return twin && t.quote(twin.name);
}

/** The items of `order by`. Nulls count as larger than any value. */
export function orderList(level: Level, tokens: Token[], outputs: Output[] = []): string {
  return commaList(tokens)
    .map((item) => orderItem(level, item, outputs))
    .join(', ');
}

function orderItem(level: Level, tokens: Token[], outputs: Output[]): string {
  const { t } = level;
  const key = [...tokens];
  const nulls = is(key.at(-2), 'nulls') ? key.splice(-2)[1]!.value : undefined;
  const direction = is(key.at(-1), 'asc', 'desc') ? key.pop()!.value : undefined;

  const output = outputAt(level, key, outputs);
  const expression = level.parse(key);
  let term: Term;
  let sql: string;
  if (output) {
    term = output.stored ? level.read(output.term.sql, output) : settle(t, output.term);
    term = { ...term, nullable: output.nullable };
    sql =
      output.inline || term.exact || (output.stored && term.sql !== output.term.sql)
        ? term.sql
        : level.verbatim(key);
  } else {
    term = level.term(expression);
    sql = twinOf(level, term.sql, outputs) ?? term.sql;
  }
  // `group_concat` misplaces nulls, or takes no further key into account for them.
  const blank = level.gathers && term.nullable ? BLANKS[term.type.kind] : undefined;
  if (blank) sql = `coalesce(${term.sql}, ${blank})`;
  const plain = direction ? `${sql} ${direction}` : sql;
  if (t.dialect === 'postgres') return nulls ? `${plain} nulls ${nulls}` : plain;

  // Raw SQL keeps its database's order, as does a full-text table's rank, which is quick only by its bare name.
  const isOwn = key.some(({ raw }) => raw) || (isUnknown(term) && expression.kind === 'column');
  const isLast = nulls ? nulls === 'last' : direction !== 'desc';
  const isNative = isLast === (direction === 'desc');
  if ((isNative && !blank) || !term.nullable || term.constant || (isOwn && !nulls)) return plain;
  if (t.dialect === 'sqlite') return `${plain} nulls ${isLast ? 'last' : 'first'}`;
  return `(${twinOf(level, term.sql, outputs) ?? term.sql}) is ${isLast ? '' : 'not '}null, ${plain}`;
}
