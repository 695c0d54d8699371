import type { Level, Query, QueryPlace } from '../level.ts';
import { type Token, is, isName, textOf } from '../syntax/tokens.ts';
import { translateSelects, unread } from './set-operations.ts';
import { sourceOf } from './sources.ts';
import { translateChange, translateInsert } from './writes.ts';

/** A select or a write, with its `with`. */
export function translateStatement(outer: Level, tokens: Token[], place: QueryPlace): Query {
  if (is(tokens[0], 'select', '(')) return translateSelects(outer, tokens, place);
  if (is(tokens[0], 'insert', 'replace')) return translateInsert(outer, tokens);
  if (is(tokens[0], 'update', 'delete')) return translateChange(outer, tokens);
  if (!is(tokens[0], 'with')) return unread(outer, tokens);

  const level = outer.inner();
  const recursive = is(tokens[1], 'recursive');
  const tables: string[] = [];
  let at = recursive ? 1 : 0;
  do {
    const start = ++at;
    const name = tokens[at++];
    const names = is(tokens[at], '(') ? tokens[at++] : undefined;
    while (is(tokens[at], 'as', 'not', 'materialized')) at++;
    const body = tokens[at];
    if (!isName(name) || !is(body, '(')) return unread(outer, tokens);

    const own = level.t.nameIn(name);
    const define = (query: Query) =>
      void level.tables.set(own.toLowerCase(), sourceOf(level, own, query, names));
    const beside = level.beside();
    const onFirst = (first: Query) => {
      // Later rounds may bring nulls.
      const outputs = first.outputs.map((output) => ({
        ...output,
        nullable: true,
        stored: undefined,
      }));
      beside.tables.set(own.toLowerCase(), sourceOf(level, own, { ...first, outputs }, names));
    };
    // SQLite needs no word for a table that refers to itself.
    const query = beside.query(body!.inner, { onFirst: recursive ? onFirst : undefined });
    define(query);
    tables.push(`${textOf(tokens.slice(start, at++))} (${query.print()})`);
  } while (is(tokens[at], ','));

  const query = translateStatement(level, tokens.slice(at), place);
  const lead = `with ${recursive ? 'recursive ' : ''}${tables.join(', ')}`;
  return { ...query, print: (finish) => `${lead} ${query.print(finish)}` };
}
