import { AddColumnNode, DropColumnNode } from 'kysely';
import { type Draft, columnNamed, partsAddedBy } from './draft.ts';
import { addColumn, alterColumn, dropColumn, renameColumn } from './edit-columns.ts';
import { addRules, dropConstraint, renameConstraint } from './edit-rules.ts';
import { stepsOf } from './modify-column.ts';
import type { Change } from './subject.ts';
import { columnsOf, isNumbered, primaryKeyOf } from './table-definition.ts';

/** Makes a change to a draft. Gives the change as it was made, or undefined if none was needed. */
export async function edit(draft: Draft, change: Change): Promise<Change | undefined> {
  const { subject, table } = draft;
  switch (change.kind) {
    case 'AddColumnNode': {
      const added = await addColumn(draft, change.column);
      return added && AddColumnNode.create(added);
    }
    case 'DropColumnNode': {
      const dropped = await dropColumn(draft, change);
      return dropped ? DropColumnNode.create(change.column.column.name) : undefined;
    }
    case 'DropConstraintNode':
      return dropConstraint(draft, change) && change;
    case 'RenameColumnNode':
      renameColumn(draft, change.column.column.name, change.renameTo.column.name);
      break;
    case 'AlterColumnNode':
      await alterColumn(draft, change);
      break;
    case 'AddConstraintNode':
      await addRules(draft, partsAddedBy(draft, change).rules);
      break;
    case 'RenameConstraintNode':
      renameConstraint(draft, change);
      break;
    case 'ModifyColumnNode': {
      const column = columnNamed(draft, change.column.column.column.name);
      const keys = table.rules.filter(({ kind }) => kind === 'unique');
      const steps = stepsOf(subject, change.column, {
        inPrimaryKey: primaryKeyOf(table).includes(column),
        numbered: isNumbered(table, column),
        unique: keys.some((key) => columnsOf(table, key).every((it) => it === column)),
      });
      for (const step of steps) {
        if (step.kind !== 'AlterColumnNode') await edit(draft, step);
        else await alterColumn(draft, step, table.dialect !== 'mysql');
      }
    }
  }
  return change;
}
