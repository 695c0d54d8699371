import type { Dialect } from '../database-url.ts';
import { quote } from '../portable/catalog.ts';
import { columnTokens, nameOf, outline, sameName, splitList, wordOf } from './ddl-tokens.ts';

/** A table of SQLite or MySQL. Its parts keep their SQL, so that what is not understood survives. */
export interface TableDefinition {
  dialect: Dialect;
  name: string;
  columns: Column[];
  rules: Rule[];
  /** What follows the list of columns, such as `without rowid`. */
  options: string;
}

export interface Column {
  name: string;
  type: string;
  /** Its character set and collation. */
  storage: string[];
  generated?: string;
  /** The expression alone. */
  default?: string;
  /** The whole clause. */
  notNull?: string;
  rest: string[];
  /** Its name before the change. A new column has none. */
  was?: string;
  /** The column in the database that holds its values, if there is one yet. */
  source?: string;
}

/** A constraint or an index. */
export interface Rule {
  kind: 'primary' | 'unique' | 'foreign' | 'check' | 'index';
  name?: string;
  /** The keywords, such as `foreign key`. */
  head: string;
  body: string;
  /** The column in whose definition it stands. */
  owner?: Column;
  /** It is an index of SQLite, and `head` is its statement up to the columns. */
  alone?: boolean;
}

/** A foreign key, seen from the table that it refers to. */
export interface Referrer {
  table: string;
  columns: string[];
}

export function findColumn(table: TableDefinition, name: string): Column | undefined {
  return table.columns.find((column) => sameName(column.name, name));
}

export function sameColumns(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name) => b.some((other) => sameName(name, other)));
}

/** The items in a rule's first parentheses. */
export function partsOf({ dialect }: TableDefinition, body: string): string[] {
  const list = outline(body, dialect).find(({ kind }) => kind === 'group');
  return list ? splitList(list.text.slice(1, -1), dialect) : [];
}

export function columnsIn(table: TableDefinition, sql: string): Column[] {
  const named = columnTokens(sql, table.dialect).map((token) => findColumn(table, nameOf(token)));
  return [...new Set(named)].filter((column) => column !== undefined);
}

/** The table's own columns that a rule uses. */
export function columnsOf(table: TableDefinition, rule: Rule): Column[] {
  if (rule.owner && rule.kind !== 'check') return [rule.owner];
  return columnsIn(table, rule.kind === 'foreign' ? partsOf(table, rule.body).join() : rule.body);
}

/** Whether a rule depends on what its columns' values mean, beyond their being equal. */
export function computes(table: TableDefinition, rule: Rule): boolean {
  if (rule.kind === 'check' || rule.owner) return rule.kind === 'check';
  const { dialect } = table;
  if (outline(rule.body, dialect).some((token) => wordOf(token) === 'where')) return true;
  return partsOf(table, rule.body).some((part) => {
    const [first, second] = outline(part, dialect);
    if (first!.kind === 'group') return true;
    if (first!.kind === 'name' && second?.kind === 'group') return false;
    return second !== undefined && !/^(?:asc|desc|collate)$/.test(wordOf(second));
  });
}

/** The sets of columns that a foreign key may refer to. */
export function keysOf(table: TableDefinition, rules = table.rules): string[][] {
  return rules
    .filter((rule) => rule.kind === 'primary' || (rule.kind === 'unique' && !computes(table, rule)))
    .map((rule) => columnsOf(table, rule).map(({ name }) => name));
}

export function primaryKeyOf(table: TableDefinition): Column[] {
  const key = table.rules.find(({ kind }) => kind === 'primary');
  return key ? columnsOf(table, key) : [];
}

export function isNumbered(table: TableDefinition, column: Column): boolean {
  if (column.rest.some((clause) => /^auto_increment/i.test(clause))) return true;
  return table.rules.some(
    (rule) =>
      rule.kind === 'primary' &&
      /\bautoincrement\b/i.test(rule.body) &&
      columnsOf(table, rule).includes(column),
  );
}

/** What a foreign key refers to. Without columns, it is that table's primary key. */
export function targetOf(table: TableDefinition, rule: Rule): Referrer {
  const tokens = outline(rule.body, table.dialect);
  const after = tokens.slice(tokens.findIndex((token) => wordOf(token) === 'references') + 1);
  const inSchema = after[1]?.text === '.';
  const [name, list] = inSchema ? after.slice(2) : after;
  const parts = list?.kind === 'group' ? partsOf(table, list.text) : [];
  return {
    table: inSchema ? `${nameOf(after[0]!)}.${nameOf(name!)}` : nameOf(name!),
    columns: parts.map((part) => nameOf(outline(part, table.dialect)[0]!)),
  };
}

export function printRule({ dialect }: TableDefinition, { name, head, body, alone }: Rule): string {
  const quoted = name === undefined || alone ? undefined : quote(name, dialect);
  const isIndex = /(?<!(?:primary|foreign) )\b(?:key|index)$/i.test(head);
  const words = isIndex ? [head, quoted] : [quoted && `constraint ${quoted}`, head];
  return [...words, body].filter(Boolean).join(' ');
}

export function printColumn(table: TableDefinition, column: Column): string {
  const name = quote(column.name, table.dialect);
  const clauses = [
    name,
    column.type,
    ...column.storage,
    column.generated,
    column.default && `default ${asDefault(table, column, column.default)}`,
    // Older servers make their own `timestamp` required unless it says otherwise.
    column.notNull ?? (table.dialect === 'mysql' && /^timestamp/i.test(column.type) && 'null'),
    ...column.rest,
    ...table.rules.filter(({ owner }) => owner === column).map((rule) => printRule(table, rule)),
    column.type === 'json text' && `check (json_valid(${name}))`,
  ];
  return clauses.filter(Boolean).join(' ');
}

/** An expression needs parentheses, and so does every default of MySQL's long types. */
function asDefault({ dialect }: TableDefinition, { type }: Column, sql: string): string {
  const tokens = outline(sql, dialect);
  if (tokens.length === 1 && tokens[0]!.kind === 'group') return sql;
  const isPlain = tokens.length === 1 || /^(?:-[\d.]+|current_timestamp\(\d?\))$/i.test(sql);
  return isPlain && !(dialect === 'mysql' && /text|blob|json/i.test(type)) ? sql : `(${sql})`;
}
