import { requiredError, unsupported } from '../../errors.ts';
import type { TableName } from '../catalog.ts';
import { postgresName } from '../expressions/constants.ts';
import { assign } from '../expressions/conversions.ts';
import type { Column, Level, Query, Source } from '../level.ts';
import {
  type Clause,
  type Token,
  clausesOf,
  commaList,
  is,
  isName,
  isQuery,
  textOf,
} from '../syntax/tokens.ts';
import { termOf } from '../term.ts';
import { unbounded } from '../values/types.ts';
import { assignmentsOf, defaultFor, printAssignments, valueFor } from './assignments.ts';
import { clauseOf } from './clauses.ts';
import { outputList } from './outputs.ts';
import { unread } from './set-operations.ts';
import { addSources, storedSource, tableIn } from './sources.ts';

/** Gives a write as a query of what it returns. `translate` takes the clauses that are its own. */
function writeOf(
  level: Level,
  clauses: Clause[],
  translate: (clause: Clause) => string | undefined,
): Query {
  const returning = clauses.find(({ key }) => key === 'returning');
  const list = returning && outputList(level, returning.body);
  const texts = clauses.map((clause) =>
    clause === returning
      ? `returning ${list!.print()}`
      : (translate(clause) ?? clauseOf(level, clause)),
  );
  const sql = texts.join(' ');
  return {
    outputs: list?.outputs ?? [],
    open: list?.open ?? false,
    single: false,
    limited: false,
    print: () => sql,
  };
}

const ENDINGS = ['where', 'returning', 'order by', 'limit'];

/** An update or a delete. */
export function translateChange(outer: Level, tokens: Token[]): Query {
  const { t } = outer;
  const level = outer.inner();
  const isUpdate = is(tokens[0], 'update');
  const clauses = clausesOf(tokens, [...(isUpdate ? ['set', 'from'] : ['from']), ...ENDINGS]);
  const texts = new Map<Clause, string>();
  for (const clause of clauses) {
    const { key, body } = clause;
    if (key === '') {
      const lead = isUpdate
        ? body.findIndex(
            (token, at) =>
              at > 0 && !is(token, 'or', 'ignore', 'low_priority') && !is(body[at - 1], 'or'),
          )
        : body.length;
      texts.set(
        clause,
        `${textOf(body.slice(0, lead))}${isUpdate ? ` ${addSources(level, body.slice(lead))}` : ''}`,
      );
    } else if (key === 'from') {
      // A join's own `using` is followed by its columns.
      const at = body.findIndex(
        (token, step) =>
          is(token, 'using') && !(is(body[step + 1], '(') && !isQuery(body[step + 1]!.inner)),
      );
      const lists = at < 0 || isUpdate ? [body] : [body.slice(0, at), body.slice(at + 1)];
      texts.set(clause, `from ${lists.map((list) => addSources(level, list)).join(' using ')}`);
    }
  }
  t.writtenTable = level.sources[0]?.columns[0]?.stored?.table;
  return writeOf(level, clauses, (clause) => {
    if (clause.key !== 'set') return texts.get(clause);
    const { raw } = clause.head[0]!;
    const joins = t.dialect === 'mysql' && level.sources.length > 1;
    const set = `set ${printAssignments(assignmentsOf(level, clause.body, raw || joins))}`;
    // SQLite's sub-queries would see the rows that it has changed so far. With a `from`, it calculates all first.
    const readsTables =
      !raw && t.dialect === 'sqlite' && level.sources.length === 1 && holdsQuery(clause.body);
    return readsTables ? `${set} from (select 1 as maxiter_once)` : set;
  });
}

const holdsQuery = (tokens: Token[]): boolean =>
  tokens.some(({ inner }) => isQuery(inner) || holdsQuery(inner));

export function translateInsert(outer: Level, tokens: Token[]): Query {
  const { t } = outer;
  const clauses = clausesOf(tokens, ['on conflict', 'on duplicate key update', 'returning']);
  const main = clauses[0]!.body;
  const into = main.findIndex((token) => is(token, 'into')) + 1;
  const named = into > 0 ? tableIn(outer, main.slice(into)) : undefined;
  if (!named) return unread(outer, tokens);

  const source = storedSource(outer, named.table);
  let at = into + named.length;
  if (is(main[at], 'as') && isName(main[at + 1])) {
    source.name = t.nameIn(main[at + 1]!);
    at += 2;
  }
  let columns: (Column | undefined)[] = source.columns;
  if (is(main[at], '(') && !isQuery(main[at]!.inner)) {
    const names = commaList(main[at++]!.inner).map(([name]) =>
      isName(name) ? t.nameIn(name) : '',
    );
    columns = names.map((name) => source.columns.find((column) => t.sameName(column.name, name)));
  } else if (t.dialect === 'sqlite') {
    // Generated columns have no place in such an insert.
    columns = columns.filter((column) => !column?.stored?.generated);
  }
  let blankRows: string | undefined;
  const blank = source.columns.find(({ stored }) => !stored?.generated);
  if (columns.length === 0 && blank && t.dialect !== 'mysql' && is(main[at], 'values')) {
    // Only MySQL takes several rows without any column.
    const row = `(${defaultFor(t, blank)})`;
    const rows = commaList(main.slice(at + 1)).map(() => row);
    blankRows = `${textOf(main.slice(0, at - 1))} (${t.quote(blank.name)}) values ${rows.join(', ')}`;
  }
  if (is(main[at], 'values')) t.writtenTable = named.table.name;
  const upserts = clauses.some(({ key }) => key.startsWith('on '));
  const head =
    blankRows ??
    `${textOf(main.slice(0, at))} ${rowsOf(outer.inner(), main.slice(at), columns, upserts)}`;

  const level = outer.inner();
  level.sources.push(source);
  return writeOf(level, clauses, (clause) => {
    if (clause.key === '') return head;
    const conflict = conflictLevel(outer, source);
    if (clause.key === 'on conflict') return `on conflict ${onConflict(conflict, clause.body)}`;
    return `${clause.key} ${onDuplicate(conflict, clause.body, named.table, columns)}`;
  });
}

function rowsOf(
  level: Level,
  tokens: Token[],
  columns: (Column | undefined)[],
  upserts: boolean,
): string {
  const { t } = level;
  if (isQuery(tokens) || (tokens.length === 1 && isQuery(tokens[0]!.inner))) {
    const query = level.query(isQuery(tokens) ? tokens : tokens[0]!.inner);
    const sql = query.print((term, at) => {
      const column = columns[at];
      if (!column || column.type.kind === 'unknown') return term.sql;
      const stored = assign(t, term, column.type, column.name);
      // In a sub-query, PostgreSQL no longer sees the column that a parameter is for.
      return term.constant && t.dialect === 'postgres'
        ? `cast(${stored} as ${postgresName(unbounded(column.type))})`
        : stored;
    });
    // SQLite would take the upsert's `on` for a join's.
    return upserts && t.dialect === 'sqlite' ? `select * from (${sql}) where true` : sql;
  }
  const rows = commaList(tokens.slice(1));
  if (!is(tokens[0], 'values') || !rows.every((row) => is(row[0], '(')))
    return level.verbatim(tokens);
  const texts = rows.map(([row, ...rest]) => {
    const values = commaList(row!.inner).map((value, at) => valueFor(level, value, columns[at]));
    return `(${values.join(', ')})${rest.length > 0 ? ` ${level.verbatim(rest)}` : ''}`;
  });
  return `values ${texts.join(', ')}`;
}

/** In an upsert, a column without a table is that of the stored row. */
function conflictLevel(outer: Level, source: Source): Level {
  const { t } = outer;
  const level = outer.inner();
  const qualified = (column: Column) =>
    termOf(`${t.quote(source.name)}.${t.quote(column.name)}`, column.type, column.nullable);
  const columns = source.columns.map((column) =>
    t.dialect === 'sqlite' ? column : { ...column, inline: qualified(column) },
  );
  level.sources.push({ ...source, columns });
  level.sources.push({
    ...source,
    name: 'excluded',
    columns: source.columns.map((column) => ({ ...column, stored: undefined })),
  });
  return level;
}

function onConflict(level: Level, tokens: Token[]): string {
  const [target, update] = clausesOf(tokens, ['do update set']);
  if (!update) return level.verbatim(tokens);
  const [assignments, ...rest] = clausesOf(update.body, ['where']);
  const set = printAssignments(assignmentsOf(level, assignments!.body));
  return [
    level.verbatim(target!.body),
    'do update set',
    set,
    ...rest.map((it) => clauseOf(level, it)),
  ].join(' ');
}

/** MySQL would update a row that has the same value in any unique index, not only in the one that was named. */
function onDuplicate(
  level: Level,
  tokens: Token[],
  table: TableName,
  inserted: (Column | undefined)[],
): string {
  const { t } = level;
  const assignments = assignmentsOf(level, tokens, !t.isUpsert);
  const target = t.conflictTarget;
  const source = level.sources[0]!;
  const has = (names: readonly string[], name: string) => names.some((it) => t.sameName(it, name));
  const names = inserted.map((column) => column?.name ?? '');
  // MariaDB would insert 0 or '' for a required column that only the update names.
  const updated = assignments.map(({ name }) => name);
  const lacking =
    t.isUpsert &&
    source.columns.find(
      ({ name, stored }) => stored?.demanded && has(updated, name) && !has(names, name),
    );
  if (lacking) throw requiredError(lacking.name);
  if (!target || source.open) return printAssignments(assignments);

  const keys = t.catalog.uniqueKeys(table);
  const isTarget = (key: string[]) =>
    key.length === target.length && key.every((name) => has(target, name));
  if (!keys.some(isTarget)) throw noConflictIndex(target);
  t.rivalKey = keys.find(
    (key) => !isTarget(key) && key.some((name) => name === '' || has(names, name)),
  );
  if (!t.rivalKey) return printAssignments(assignments);

  const same = target.map(
    (name) => `${t.quote(source.name)}.${t.quote(name)} = values(${t.quote(name)})`,
  );
  const [first, ...rest] = assignments;
  const value = t.unless(`(${same.join(' and ')}) is not true`, 'unique', first!.value);
  return printAssignments([{ ...first!, value }, ...rest]);
}

const noConflictIndex = (target: readonly string[]) =>
  unsupported(
    `No unique index has exactly the columns of this upsert (${target.join(', ')})`,
    'Add one in a migration',
  );
