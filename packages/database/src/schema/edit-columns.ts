import {
  AddColumnNode,
  type AlterColumnNode,
  type ColumnDefinitionNode,
  DefaultValueNode,
  type DropColumnNode,
} from 'kysely';
import { fitDefault } from './conversion.ts';
import { columnTokens, isName, outline, replaceTokens, sameName } from './ddl-tokens.ts';
import {
  type Draft,
  assertUnused,
  columnNamed,
  compileColumn,
  compileDefault,
  partsAddedBy,
  referrersOf,
} from './draft.ts';
import { addRules } from './edit-rules.ts';
import { setDataType } from './edit-type.ts';
import { storedType } from './stored-type.ts';
import { columnsOf, findColumn, isNumbered, primaryKeyOf, targetOf } from './table-definition.ts';

/** Gives the definition as it was added, or undefined if the column was there. */
export async function addColumn(
  draft: Draft,
  node: ColumnDefinitionNode,
): Promise<ColumnDefinitionNode | undefined> {
  const { subject, table } = draft;
  const { name } = node.column.column;
  if (node.ifNotExists && findColumn(table, name)) return undefined;
  assertFree(draft, name);
  if (node.defaultTo) {
    const type = storedType(compileColumn(draft, node));
    const given = node.defaultTo.defaultValue;
    // As in createTable, an unusual default is the database's to judge. But SQLite judges none.
    const value = await fitDefault(subject, name, type, given).catch(async (error: unknown) => {
      if (table.dialect === 'sqlite' && (await subject.hasRow())) throw error;
      return given;
    });
    node = { ...node, defaultTo: DefaultValueNode.create(value) };
  }
  const added = partsAddedBy(draft, AddColumnNode.create(node));
  const column = added.columns[0]!;
  const getsValues = column.default ?? column.generated ?? isNumbered(added, column);
  // MySQL would fill the column with 0 or ''.
  if ((node.notNull || node.primaryKey) && !getsValues) await subject.assertFilled(name, undefined);
  table.columns.push(column);
  await addRules(draft, added.rules);
  return { ...node, ifNotExists: false };
}

/** The indexes and constraints that use the column go with it. Gives whether it was there. */
export async function dropColumn(draft: Draft, node: DropColumnNode): Promise<boolean> {
  const { subject, table } = draft;
  const { name } = node.column.column;
  if (node.ifExists && !findColumn(table, name)) return false;
  const column = columnNamed(draft, name);
  if (table.columns.length === 1) {
    throw subject.unsupported(
      `"${name}" is its only column`,
      'Add another first, or drop the table',
    );
  }
  const doomed = table.rules.filter(
    (rule) => rule.owner === column || columnsOf(table, rule).includes(column),
  );
  const referrer = referrersOf(draft).find(
    ({ rule, columns }) => !doomed.includes(rule!) && columns.some((it) => sameName(it, name)),
  );
  if (referrer) throw draft.subject.inUse(column.name, `a foreign key of "${referrer.table}"`);
  await assertUnused(draft, column, ['view', 'trigger']);
  table.rules = table.rules.filter((rule) => !doomed.includes(rule));
  table.columns = table.columns.filter((other) => other !== column);
  return true;
}

export function renameColumn(draft: Draft, from: string, to: string): void {
  const { subject, table } = draft;
  const column = columnNamed(draft, from);
  if (!sameName(from, to) || from === to) assertFree(draft, to);
  const rename = (sql: string, start = 0, end = sql.length) => {
    const tokens = columnTokens(sql, table.dialect).filter(
      (token) => isName(token, from) && token.start >= start && token.start < end,
    );
    return replaceTokens(
      sql,
      tokens.map((token) => [token, subject.quote(to)]),
    );
  };
  for (const rule of table.rules) {
    if (rule.kind !== 'foreign') {
      rule.body = rename(rule.body);
      continue;
    }
    const [own, target] = outline(rule.body, table.dialect).filter(({ kind }) => kind === 'group');
    if (target && sameName(targetOf(table, rule).table, table.name)) {
      rule.body = rename(rule.body, target.start, target.end);
    }
    if (own) rule.body = rename(rule.body, own.start, own.end);
  }
  for (const other of table.columns) other.generated &&= rename(other.generated);
  column.name = to;
}

/** `heedUsers` is false where MySQL's own `modify column` never minded views. */
export async function alterColumn(
  draft: Draft,
  node: AlterColumnNode,
  heedUsers = true,
): Promise<void> {
  const { subject, table } = draft;
  const column = columnNamed(draft, node.column.column.name);
  const { name } = column;
  if (node.dataType) return setDataType(draft, column, node.dataType, heedUsers);
  // A column that this statement adds gets its values by the definition that it has so far.
  const source = await draft.sourceOf(column);
  if (node.setNotNull) {
    await subject.assertFilled(name, source);
    column.notNull ??= 'not null';
  } else if (node.dropNotNull) {
    if (primaryKeyOf(table).includes(column)) {
      throw subject.refusal(`"${name}" is in the primary key`, 'Leave it required');
    }
    column.notNull = undefined;
  } else if (column.generated || isNumbered(table, column)) {
    throw subject.refusal(`the database fills "${name}" by itself`, 'Leave its default alone');
  } else {
    const value =
      node.setDefault && (await fitDefault(subject, name, storedType(column), node.setDefault));
    column.default = value && compileDefault(draft, value);
  }
}

function assertFree({ subject, table }: Draft, name: string): void {
  if (!findColumn(table, name)) return;
  throw subject.refusal(`it has a column "${name}" already`, 'Choose another name');
}
