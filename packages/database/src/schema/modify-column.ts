import {
  AddConstraintNode,
  AlterColumnNode,
  type ColumnDefinitionNode,
  ForeignKeyConstraintNode,
  PrimaryKeyConstraintNode,
  UniqueConstraintNode,
} from 'kysely';
import type { Change, Subject } from './subject.ts';

/** What is to be known of a column before it is modified. */
export interface Standing {
  inPrimaryKey: boolean;
  numbered: boolean;
  unique: boolean;
}

/** Whether the definition has parts that only MySQL's own `modify column` can apply. */
export function needsMysql(node: ColumnDefinitionNode): boolean {
  const { frontModifiers, endModifiers, generated, unsigned } = node;
  return Boolean(
    frontModifiers?.length || endModifiers?.length || generated?.expression || unsigned,
  );
}

/**
 * The changes that a `modifyColumn` stands for. As on MySQL, it replaces the type, the default and
 * `not null`, and adds its constraints to those that the column has.
 */
export function stepsOf(subject: Subject, node: ColumnDefinitionNode, column: Standing): Change[] {
  const { name } = node.column.column;
  if (needsMysql(node) || ((node.autoIncrement || node.generated) && !column.numbered)) {
    throw subject.unsupported(
      `only MySQL can give "${name}" modifiers, an expression or numbering afterwards`,
      'Add a new column, and drop the old one',
    );
  }
  const { references, check, defaultTo } = node;
  const required = node.notNull || node.primaryKey || column.inPrimaryKey;
  const constraints = [
    node.primaryKey && !column.inPrimaryKey && PrimaryKeyConstraintNode.create([name]),
    node.unique && !column.unique && UniqueConstraintNode.create([node.column]),
    references && {
      ...ForeignKeyConstraintNode.create([node.column], references.table, []),
      references,
    },
    check,
  ];
  return [
    !column.numbered && AlterColumnNode.create(name, 'dropDefault', true),
    AlterColumnNode.create(name, 'dataType', node.dataType),
    defaultTo && AlterColumnNode.create(name, 'setDefault', defaultTo.defaultValue),
    AlterColumnNode.create(name, required ? 'setNotNull' : 'dropNotNull', true),
    ...constraints.map((it) => it && AddConstraintNode.create(it)),
  ].filter((step) => step !== undefined && step !== false);
}
