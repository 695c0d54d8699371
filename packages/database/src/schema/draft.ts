import {
  AddColumnNode,
  ColumnDefinitionNode,
  DataTypeNode,
  DefaultValueNode,
  type OperationNode,
} from 'kysely';
import type { Conversion } from './conversion.ts';
import { sameName } from './ddl-tokens.ts';
import { addItem } from './parse-table.ts';
import type { Change, Subject } from './subject.ts';
import {
  type Column,
  type Referrer,
  type Rule,
  type TableDefinition,
  columnsIn,
  findColumn,
  primaryKeyOf,
  targetOf,
} from './table-definition.ts';

/**
 * The definition of a table on SQLite or MySQL while changes are made to it by PostgreSQL's rules.
 * The table itself follows afterwards; until then it gains scratch columns at most.
 */
export interface Draft {
  subject: Subject;
  table: TableDefinition;
  /** The foreign keys of other tables, with the columns' names before the change. */
  referrers: Referrer[];
  read(table: string): Promise<TableDefinition | undefined>;
  /** The views and triggers that name the column. */
  usersOf(column: Column): Promise<{ kind: string; name: string }[]>;
  /** The column in the database that has this one's values. */
  sourceOf(column: Column): Promise<string>;
  /** Sees to it that `column` will get converted values. `next` has its new type. */
  convert(column: Column, next: Column, conversion: Conversion): Promise<void>;
}

export function columnNamed({ subject, table }: Draft, name: string): Column {
  const column = findColumn(table, name);
  if (column) return column;
  throw subject.missingColumn(name);
}

/** The columns and rules that a change adds. */
export function partsAddedBy({ subject, table }: Draft, change: Change): TableDefinition {
  const added: TableDefinition = { ...table, columns: [], rules: [] };
  for (const item of subject.itemsOf(change)) addItem(added, item);
  return added;
}

export function compileColumn(draft: Draft, node: ColumnDefinitionNode): Column {
  return partsAddedBy(draft, AddColumnNode.create(node)).columns[0]!;
}

/** Every foreign key to the table, with its columns' present names. Its own have their rule. */
export function referrersOf({ table, referrers }: Draft): (Referrer & { rule?: Rule })[] {
  const renamed = (name: string) => table.columns.find(({ was }) => sameName(was, name))?.name;
  const all = [
    ...referrers.map((it) => ({ ...it, columns: it.columns.map((name) => renamed(name) ?? name) })),
    ...table.rules
      .filter(({ kind }) => kind === 'foreign')
      .map((rule) => ({ ...targetOf(table, rule), rule }))
      .filter((target) => sameName(target.table, table.name)),
  ];
  const key = primaryKeyOf(table).map(({ name }) => name);
  return all.map((it) => (it.columns.length > 0 ? it : { ...it, columns: key }));
}

export function compileDefault(draft: Draft, value: OperationNode): string | undefined {
  const column = ColumnDefinitionNode.create('column', DataTypeNode.create('integer'));
  return compileColumn(draft, { ...column, defaultTo: DefaultValueNode.create(value) }).default;
}

export async function assertUnused(draft: Draft, column: Column, kinds: string[]): Promise<void> {
  const { table } = draft;
  const derived = table.columns.find((it) =>
    columnsIn(table, it.generated?.replace(/^[^(]*|[^)]*$/g, '') ?? '').includes(column),
  );
  if (derived) throw draft.subject.inUse(column.name, `the generated column "${derived.name}"`);
  const user = (await draft.usersOf(column)).find(({ kind }) => kinds.includes(kind));
  if (user) throw draft.subject.inUse(column.name, `the ${user.kind} "${user.name}"`);
}
