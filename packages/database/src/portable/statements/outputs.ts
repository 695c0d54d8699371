import { settle } from '../expressions/constants.ts';
import type { Finish, Level, Output, Query } from '../level.ts';
import type { Expression } from '../syntax/expression.ts';
import { type Token, commaList, is, isName, textOf } from '../syntax/tokens.ts';
import { termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { UNKNOWN } from '../values/types.ts';

interface Item {
  outputs: Output[];
  open: boolean;
  /** Its SQL, given that of its columns. */
  print(sqls: string[]): string;
}

export interface OutputList {
  outputs: Output[];
  open: boolean;
  /** Without `finish`, a table's column is given as it is stored. */
  print(finish?: Finish, isFinal?: boolean): string;
}

/** The list after `select` or `returning`. */
export function outputList(level: Level, tokens: Token[], raw = false): OutputList {
  const items = commaList(tokens).map((item) =>
    is(item.at(-1), '*') ? star(level, item) : single(level, item, raw),
  );
  const open = items.some((item) => item.open);
  return {
    outputs: items.flatMap((item) => item.outputs),
    open,
    print(finish, isFinal) {
      let at = 0;
      const sqlOf = (output: Output) => {
        // pg would parse it, and round its large integers.
        if (isFinal && output.type.built && level.t.dialect === 'postgres')
          return `cast(${output.term.sql} as text)`;
        // It is about to become a JavaScript number in any case.
        if (isFinal && output.term.exact && output.type.scale !== 0)
          return `mx_float(${output.term.exact})`;
        if (!finish || open) return settle(level.t, output.term).sql;
        return finish(tidied(level, output), at++);
      };
      return items.map((item) => item.print(item.outputs.map(sqlOf))).join(', ');
    },
  };
}

/** A selected column as a term to go on with. */
export const tidied = (level: Level, output: Output) =>
  output.stored ? level.read(output.term.sql, output) : output.term;

function star(level: Level, tokens: Token[]): Item {
  const { t } = level;
  const table = tokens.at(-3);
  const sources = table ? [level.source(t.nameIn(table))] : level.sources;
  const outputs = sources.flatMap((source) =>
    (source?.columns ?? []).map((column): Output => {
      const term = level.read(
        `${source!.name && `${t.quote(source!.name)}.`}${t.quote(column.name)}`,
        column,
        source,
        false,
      );
      return { ...column, nullable: term.nullable, term };
    }),
  );
  const open = sources.some((source) => !source || source.open || (source.merged && !table));
  const print = (sqls: string[]) =>
    sqls.every((sql, at) => sql === outputs[at]!.term.sql)
      ? level.verbatim(tokens)
      : sqls.map((sql, at) => `${sql} as ${t.quote(outputs[at]!.name)}`).join(', ');
  return { outputs, open, print };
}

const endsOpaquely = (expression: Expression) =>
  (expression.kind === 'logic' ? expression.parts.at(-1)! : expression).kind === 'opaque';

function single(level: Level, tokens: Token[], raw: boolean): Item {
  const { t } = level;
  let end = is(tokens.at(-2), 'as') ? tokens.length - 2 : tokens.length;
  let expression = level.parse(tokens.slice(0, end));
  if (endsOpaquely(expression) && end === tokens.length) {
    // It may end in a name of its own, without `as`.
    const shorter = level.parse(tokens.slice(0, -1));
    if (
      isName(tokens.at(-1)) &&
      !is(tokens.at(-1), 'isnull', 'notnull', 'null') &&
      !endsOpaquely(shorter)
    )
      [expression, end] = [shorter, end - 1];
    else expression = { kind: 'opaque', tokens };
  }
  const alias = tokens.slice(end);
  const written = textOf(tokens.slice(0, end));
  const name = alias.length > 0 ? t.nameIn(alias.at(-1)!) : usualName(t, expression, written);

  const found = expression.kind === 'column' ? level.find(expression.path) : undefined;
  // Without a name that is known, its text is its name, and must stay.
  const isNameless = expression.kind === 'opaque' && alias.length === 0;
  let term = isNameless
    ? termOf(level.verbatim(tokens, false), UNKNOWN)
    : level.term(expression, found !== undefined);
  if (raw && term.constant) term = termOf(term.sql, UNKNOWN);
  const { type, nullable } = settle(t, term);
  const stored = found?.column.inline ? undefined : found?.column.stored;
  const print = ([sql]: string[]) => {
    if (alias.length > 0) return `${sql} ${textOf(alias)}`;
    const isKept =
      sql === written ||
      (t.dialect === 'postgres' && expression.raw && expression.kind !== 'binary') ||
      isNameless ||
      name === '' ||
      name.length > 250;
    return isKept ? sql! : `${sql} as ${t.quote(name)}`;
  };
  return { outputs: [{ name, type, nullable, stored, term }], open: false, print };
}

/** The name that the database would give the expression as it was written. */
function usualName(t: Translation, expression: Expression, written: string): string {
  if (expression.kind === 'column') return t.nameIn(expression.path.at(-1)!);
  if (t.dialect !== 'postgres') {
    const isText =
      t.dialect === 'mysql' && expression.kind === 'constant' && expression.token.kind === 'string';
    return isText ? expression.token.value : written;
  }
  switch (expression.kind) {
    case 'call':
      return expression.name;
    case 'parens':
      return expression.items.length === 1 ? usualName(t, expression.items[0]!, written) : '';
    case 'cast':
      return usualName(t, expression.operand, written).replace('?column?', '');
    case 'case':
    case 'exists':
      return expression.kind;
    // It keeps the name of the column that it selects.
    case 'query':
      return '';
    default:
      return '?column?';
  }
}

/** Converts a query's columns from outside, where doing so within would change its order or its duplicates. */
export function finishOutside(
  t: Translation,
  { outputs, open }: Pick<Query, 'outputs' | 'open'>,
  sql: string,
  finish?: Finish,
): string {
  if (!finish || open) return sql;
  const names = outputs.map((_, at) => `c${at}`);
  const sqls = outputs.map(({ type, nullable }, at) =>
    finish(termOf(names[at]!, type, nullable), at),
  );
  if (sqls.every((text, at) => text === names[at])) return sql;
  const list = sqls.map((text, at) =>
    outputs[at]!.name ? `${text} as ${t.quote(outputs[at]!.name)}` : text,
  );
  return `select * from (with given(${names.join(', ')}) as (${sql}) select ${list.join(', ')} from given) as converted`;
}
