import { unsupported } from '../../errors.ts';
import type { TableName } from '../catalog.ts';
import type { Column, Level, Query, Source } from '../level.ts';
import { type Token, clausesOf, commaList, is, isName, isQuery, textOf } from '../syntax/tokens.ts';

const JOIN_WORDS = ['natural', 'inner', 'cross', 'left', 'right', 'full', 'outer'];
const NO_ALIAS = ['use', 'force', 'ignore', 'indexed', 'not', 'tablesample', 'partition', 'with'];

/** A query as a table, with other names for its columns if `names` has any. */
export function sourceOf(level: Level, name: string, query: Query, names?: Token): Source {
  const given = commaList(names?.inner ?? []).map(([token]) => token && level.t.nameIn(token));
  if (query.open && given.length > 0) return { name, columns: [], open: true };
  const columns = query.outputs.map(({ type, nullable, stored, name: own }, at): Column => ({
    name: given[at] ?? own,
    type,
    nullable,
    stored,
  }));
  return { name, columns, open: query.open };
}

/** Reads `table` or `schema.table` from the start of the tokens. */
export function tableIn(
  level: Level,
  tokens: Token[],
): { table: TableName; length: number } | undefined {
  const [first, dot, second] = tokens;
  if (!isName(first)) return undefined;
  const name = level.t.nameIn(first);
  if (!is(dot, '.')) return { table: { name }, length: 1 };
  return isName(second)
    ? { table: { schema: name, name: level.t.nameIn(second) }, length: 3 }
    : undefined;
}

export function storedSource({ t }: Level, table: TableName): Source {
  const columns = t.catalog.columns(table).map((stored) => ({ ...stored, stored }));
  t.missedName ||= columns.length === 0;
  return { name: table.name, columns, open: columns.length === 0 };
}

/** Adds one table or sub-query to the level, and gives its SQL. */
function addSource(level: Level, tokens: Token[]): string {
  const { t } = level;
  const lead = is(tokens[0], 'lateral', 'only') ? 1 : 0;
  const first = tokens[lead];
  const named = tableIn(level, tokens.slice(lead));
  const isSelect = is(first, '(') && isQuery(first!.inner);
  let end = lead + (named?.length ?? 1);
  const isTable = named !== undefined && !is(tokens[end], '(');
  if (named && !isTable) end++;

  const at = end + Number(is(tokens[end], 'as'));
  const alias =
    isName(tokens[at]) && !is(tokens[at], ...NO_ALIAS) ? t.nameIn(tokens[at]) : undefined;
  const names = alias !== undefined && is(tokens[at + 1], '(') ? tokens[at + 1] : undefined;
  if (isSelect) {
    const query = (lead ? level : level.beside()).query(first!.inner, { derived: true });
    level.sources.push(sourceOf(level, alias ?? '', query, names));
    return `${lead ? 'lateral ' : ''}(${query.print()}) ${level.verbatim(tokens.slice(end))}`;
  }
  let source: Source = { name: named?.table.name ?? '', columns: [], open: true };
  if (isTable && !names) {
    const defined = named.table.schema ? undefined : level.table(named.table.name);
    source = defined ?? storedSource(level, named.table);
  }
  // A table that is joined twice has columns of its own each time.
  const columns = source.columns.map((column) => ({ ...column }));
  level.sources.push({ ...source, columns, name: alias ?? source.name });
  // MySQL lets a write read its own table only from a copy, which a limit forces it to make.
  const isWritten =
    t.dialect === 'mysql' &&
    !t.mariadb &&
    source.columns[0]?.stored?.table === (t.writtenTable ?? '');
  if (!isWritten || level.isDerived || tokens.length > at + 1) return level.verbatim(tokens);
  return `(select * from ${textOf(tokens.slice(0, end))} limit ${Number.MAX_SAFE_INTEGER}) as ${t.quote(alias ?? source.name)}`;
}

/** Adds the tables of a `from` with its joins to the level, and gives its SQL. */
export function addSources(level: Level, tokens: Token[]): string {
  const parts: { lead: Token[]; body: Token[] }[] = [{ lead: [], body: [] }];
  for (const token of tokens) {
    const { body } = parts.at(-1)!;
    if (!is(token, ',', 'join', 'straight_join')) {
      body.push(token);
      continue;
    }
    const lead = [token];
    while (!is(token, ',') && is(body.at(-1), ...JOIN_WORDS)) lead.unshift(body.pop()!);
    parts.push({ lead, body: [] });
  }

  const texts = parts.map(({ lead, body }) => {
    const has = (...words: string[]) => lead.some((token) => is(token, ...words));
    if (has('full') && level.t.dialect === 'mysql') {
      throw unsupported('MySQL has no full join', 'Use the union of a left and a right join');
    }
    if (has('right', 'full')) for (const source of level.sources) source.optional = true;
    const [table, ...rest] = clausesOf(body, ['on', 'using']);
    const sql = addSource(level, table!.body);
    const source = level.sources.at(-1)!;
    source.optional = has('left', 'full');
    source.merged = has('natural') || rest.some(({ key }) => key === 'using');
    const conditions = rest.map(({ key, body: condition }) =>
      key === 'on'
        ? ` on ${level.term(level.parse(condition)).sql}`
        : ` using ${textOf(condition)}`,
    );
    return `${is(lead[0], ',') || lead.length === 0 ? '' : ' '}${textOf(lead)} ${sql}${conditions.join('')}`;
  });
  return texts.join('').trim();
}
