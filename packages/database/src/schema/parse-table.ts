import type { Dialect } from '../database-url.ts';
import { type Token, nameOf, outline, splitList, textOf, wordOf } from './ddl-tokens.ts';
import type { Column, Rule, TableDefinition } from './table-definition.ts';

const RULES: Record<string, Rule['kind']> = {
  primary: 'primary',
  unique: 'unique',
  check: 'check',
  foreign: 'foreign',
  references: 'foreign',
};
const MYSQL_INDEX = /^(?:key|index|fulltext|spatial|vector|period)$/;

const CLAUSE =
  /^(?:constraint|primary|not|null|unique|check|default|collate|references|generated|as)$/;
const MYSQL_CLAUSE = /^(?:charset|comment|auto_increment|on|invisible|after|first)$/;
/** After one of these, a keyword belongs to the same clause: `not null`, `on delete set default`. */
const LEADS = /^(?:constraint|not|default|collate|set|always|after)$/;

/** Reads a `create table` as the database keeps it. */
export function parseTable(name: string, sql: string, dialect: Dialect): TableDefinition {
  const list = outline(sql, dialect).find(({ kind }) => kind === 'group')!;
  const options = textOf(sql.slice(list.end), outline(sql.slice(list.end), dialect));
  const table: TableDefinition = { dialect, name, columns: [], rules: [], options };
  for (const item of splitList(list.text.slice(1, -1), dialect)) addItem(table, item);
  for (const column of table.columns) column.was = column.source = column.name;
  return table;
}

/** Adds the column or the constraints that one item of a `create table` defines. */
export function addItem(table: TableDefinition, sql: string): void {
  const tokens = outline(sql, table.dialect);
  const word = wordOf(tokens[0]);
  const isIndex = table.dialect === 'mysql' && MYSQL_INDEX.test(word);
  if (word !== 'constraint' && !Object.hasOwn(RULES, word) && !isIndex) {
    return addColumn(table, sql, tokens);
  }
  // SQLite needs no comma between constraints.
  const starts = (at: number) =>
    /^(?:constraint|primary|unique|check|foreign)$/.test(wordOf(tokens[at]));
  for (const { name, clause } of clausesOf(tokens, starts)) {
    const list = clause.findIndex(({ kind }) => kind === 'group');
    const named = clause.slice(0, list).findIndex(({ kind }) => kind === 'name');
    table.rules.push({
      kind: RULES[wordOf(clause[0])] ?? 'index',
      name: named < 0 ? name : nameOf(clause[named]!),
      head: textOf(sql, clause.slice(0, named < 0 ? list : named)),
      body: textOf(sql, clause.slice(list)),
    });
  }
}

function addColumn(table: TableDefinition, sql: string, [first, ...tokens]: Token[]): void {
  const starts = (at: number) => {
    const [word, next] = [wordOf(tokens[at]), wordOf(tokens[at + 1])];
    if (LEADS.test(wordOf(tokens[at - 1])) || next === 'deferrable') {
      return word === 'references';
    }
    if (table.dialect !== 'mysql') return CLAUSE.test(word);
    const isOwn = MYSQL_CLAUSE.test(word) || (word === 'character' && next === 'set');
    return isOwn || CLAUSE.test(word) || tokens[at]!.text.startsWith('/*');
  };
  const typeEnd = [...tokens.keys()].find(starts) ?? tokens.length;
  const type = textOf(sql, tokens.slice(0, typeEnd));
  const column: Column = { name: nameOf(first!), type, storage: [], rest: [] };
  table.columns.push(column);

  for (const { name, clause } of clausesOf(tokens.slice(typeEnd), (at) => starts(at + typeEnd))) {
    const word = wordOf(clause[0]);
    const text = textOf(sql, clause);
    if (word === 'check' && isJsonCheck(table, column, text)) continue;
    if (Object.hasOwn(RULES, word)) {
      const [head, body] = word === 'check' ? [word, textOf(sql, clause.slice(1))] : ['', text];
      table.rules.push({ kind: RULES[word]!, name, head, body, owner: column });
    } else if (word === 'default') {
      if (wordOf(clause[1]) !== 'null') column.default = textOf(sql, clause.slice(1));
    } else if (word === 'not') {
      column.notNull = text;
    } else if (word === 'generated' || word === 'as') {
      column.generated = text;
    } else if (/^(?:collate|character|charset)$/.test(word)) {
      column.storage.push(text);
    } else if (word !== 'null') {
      column.rest.push(text);
    }
  }
}

/** SQLite and MariaDB make a JSON column of text and a check, which here is part of the type. */
function isJsonCheck({ dialect }: TableDefinition, column: Column, text: string): boolean {
  const checked = /^check \(json_valid\((["`].*["`])\)\)$/is.exec(text)?.[1];
  const tokens = outline(checked ?? '', dialect);
  if (tokens.length !== 1 || nameOf(tokens[0]!) !== column.name) return false;
  if (dialect !== 'mysql' || column.type !== 'longtext') return column.type === 'json text';
  Object.assign(column, { type: 'json', storage: [] });
  return true;
}

/** Cuts tokens into clauses, each with the name that a `constraint` before it gives. */
function clausesOf(tokens: Token[], starts: (at: number) => boolean) {
  const clauses: Token[][] = [];
  for (const [at, token] of tokens.entries()) {
    if (at === 0 || starts(at)) clauses.push([]);
    clauses.at(-1)!.push(token);
  }
  return clauses.flatMap((clause, at) => {
    if (wordOf(clause[0]) === 'constraint') return [];
    const [keyword, name] = clauses[at - 1] ?? [];
    return { clause, name: name && wordOf(keyword) === 'constraint' ? nameOf(name) : undefined };
  });
}
