import type { Level, Output } from '../level.ts';
import { type Token, commaList, is } from '../syntax/tokens.ts';
import { type Term, isUnknown } from '../term.ts';
import { settle } from './constants.ts';

/** The selected column that a bare name or a position means. */
export function outputAt(level: Level, tokens: Token[], outputs: Output[]): Output | undefined {
  const [token, more] = tokens;
  if (!token || more) return undefined;
  if (token.kind === 'number') return outputs[Number(token.text) - 1];
  if (token.kind !== 'word' && token.kind !== 'name') return undefined;
  return outputs.find(({ name }) => level.t.sameName(name, level.t.nameIn(token)));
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
    sql = term.sql;
  }
  const plain = direction ? `${sql} ${direction}` : sql;
  if (t.dialect === 'postgres') return nulls ? `${plain} nulls ${nulls}` : plain;

  // Such as a full-text table's rank, whose order only its bare name gets quickly.
  const isOwn = isUnknown(term) && (expression.kind === 'column' || expression.kind === 'opaque');
  const isLast = nulls ? nulls === 'last' : direction !== 'desc';
  const isNative = isLast === (direction === 'desc');
  // MariaDB's group_concat sorts a null decimal as zero.
  if (
    (isNative && !(level.gathers && t.mariadb)) ||
    !term.nullable ||
    term.constant ||
    (isOwn && !nulls)
  )
    return plain;
  if (t.dialect === 'sqlite') return `${plain} nulls ${isLast ? 'last' : 'first'}`;
  return `(${term.sql}) is ${isLast ? '' : 'not '}null, ${plain}`;
}
