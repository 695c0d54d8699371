import { ColumnDefinitionNode, type OperationNode } from 'kysely';
import { Conversion } from './conversion.ts';
import { sameName } from './ddl-tokens.ts';
import { type Draft, assertUnused, compileColumn, compileDefault, referrersOf } from './draft.ts';
import { describeRule } from './edit-rules.ts';
import { sortOf, storedType } from './stored-type.ts';
import { type Column, columnsOf, computes, isNumbered } from './table-definition.ts';

export async function setDataType(
  draft: Draft,
  column: Column,
  type: OperationNode,
  heedUsers: boolean,
) {
  const { subject, table } = draft;
  const { name } = column;
  const next = compileColumn(draft, ColumnDefinitionNode.create(name, type));
  const conversion = new Conversion(subject, name, storedType(column), storedType(next));
  const { from, to } = conversion;
  conversion.assertPossible();
  const spelling = (it: Column) => it.type.toLowerCase().replaceAll(/ |(?<=int)\(\d\d\)/g, '');
  if (from.kind === to.kind && spelling(column) === spelling(next)) return;
  if (isNumbered(table, column)) {
    if (to.kind !== 'integer') {
      throw subject.refusal(`the database numbers "${name}"`, 'Leave it an integer');
    }
    if (table.dialect === 'sqlite') return;
  }
  const isAlias =
    table.dialect === 'sqlite' && !conversion.changesValues && to.length === from.length;
  const source = await draft.sourceOf(column);
  // 0.1.0 declared a UUID as text. To call it one changes nothing that a foreign key relies on.
  const wasUuid =
    to.kind === 'uuid' &&
    column.type.toLowerCase() === (table.dialect === 'sqlite' ? 'text' : 'char(36)') &&
    (await conversion.keepsText(source));
  if (heedUsers && !isAlias) await assertUnused(draft, column, ['view']);
  if (from.kind !== to.kind && conversion.changesValues && !wasUuid) assertUnlinked(draft, column);
  assertRulesSurvive(draft, column, conversion);

  await conversion.assertFits(source);
  const value = column.default && (await conversion.convertDefault(column.default));
  const staysNumber = sortOf(from) === 'number' && !conversion.changesSort;
  if (column.default && !value && conversion.changesValues && !staysNumber) {
    throw subject.unsupported(
      `the default of "${name}" is an expression, which does not convert to ${to.kind}`,
      'Drop the default first',
    );
  }
  if (!column.generated && !wasUuid)
    await conversion.guard(() => draft.convert(column, next, conversion));

  if (value) column.default = compileDefault(draft, value);
  if (to.kind !== 'text' || next.storage.length > 0) column.storage = next.storage;
  const isComment = (clause: string) => /^comment\b/i.test(clause);
  const dropsComment = from.kind === 'uuid' || next.rest.some(isComment);
  column.rest = [...next.rest, ...column.rest.filter((it) => !dropsComment || !isComment(it))];
  column.type = next.type;
}

function assertUnlinked(draft: Draft, column: Column): void {
  const { subject, table } = draft;
  const referrer = referrersOf(draft).find(({ columns }) =>
    columns.some((name) => sameName(name, column.name)),
  );
  if (referrer) throw subject.inUse(column.name, `a foreign key of "${referrer.table}"`);
  const key = table.rules.find(
    (it) => it.kind === 'foreign' && columnsOf(table, it).includes(column),
  );
  if (key) throw subject.inUse(column.name, describeRule(draft, key));
}

/** A check that was written for a number would mean something else for text. */
function assertRulesSurvive(draft: Draft, column: Column, conversion: Conversion): void {
  const { table } = draft;
  if (!conversion.changesSort) return;
  const rules = table.rules.filter((rule) => columnsOf(table, rule).includes(column));
  // JSON has no order to index it by. MySQL's unique index on text has a hash, which does no harm.
  const rule = rules.find(
    (it) =>
      conversion.to.kind === 'json' || (computes(table, it) && !it.body.includes('unhex(sha2(')),
  );
  if (rule) throw draft.subject.inUse(column.name, describeRule(draft, rule));
  if (column.generated) throw draft.subject.inUse(column.name, 'its own expression');
}
