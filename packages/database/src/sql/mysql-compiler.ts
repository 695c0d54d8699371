import {
  type AddColumnNode,
  type BinaryOperationNode,
  type ColumnDefinitionNode,
  ColumnNode,
  type CreateIndexNode,
  type CreateTableNode,
  DataTypeNode,
  type DefaultValueNode,
  ForeignKeyConstraintNode,
  type InsertQueryNode,
  type OnConflictNode,
  type OperationNode,
  ReferenceNode,
  type ReturningNode,
  type SelectQueryNode,
  ValueNode,
} from 'kysely';
import { mysqlDate } from '../drivers/values.ts';
import { unsupported } from '../errors.ts';
import {
  NO_LIMIT,
  PortableCompiler,
  isNumbered,
  raw,
  typeOf,
  withoutIlike,
} from './portable-compiler.ts';

// A foreign key must have exactly its target's type, so all the usual integers are one type.
const TYPES: Record<string, string> = {
  integer: 'bigint',
  serial: 'bigint',
  bigserial: 'bigint',
  real: 'double',
  decimal: 'double',
  numeric: 'double',
  text: 'longtext',
  varchar: 'varchar(255)',
  uuid: 'char(36)',
  jsonb: 'json',
  blob: 'longblob',
  bytea: 'longblob',
};

export class MysqlCompiler extends PortableCompiler {
  protected storedType(type: string): string {
    // MySQL's own `timestamp` ends in 2038.
    return /^(?:timestamp|datetime)/.test(type) ? 'datetime(3)' : (TYPES[type] ?? type);
  }

  protected now(): string {
    return 'current_timestamp(3)';
  }

  protected override quote(name: string): string {
    return `\`${name.replaceAll('`', '``')}\``;
  }

  protected override getCurrentParameterPlaceholder(): string {
    return '?';
  }

  protected override getLeftExplainOptionsWrapper(): string {
    return '';
  }

  protected override getRightExplainOptionsWrapper(): string {
    return '';
  }

  protected override getExplainOptionAssignment(): string {
    return '=';
  }

  protected override getExplainOptionsDelimiter(): string {
    return ' ';
  }

  protected override sanitizeStringLiteral(value: string): string {
    return super.sanitizeStringLiteral(value).replaceAll('\\', '\\\\');
  }

  protected override sanitizeJSONPathMemberValue(value: string): string {
    return super.sanitizeJSONPathMemberValue(value).replaceAll('\\', '\\\\');
  }

  protected override appendImmediateValue(value: unknown): void {
    super.appendImmediateValue(value instanceof Date ? mysqlDate(value) : value);
  }

  protected override visitSelectQuery(node: SelectQueryNode): void {
    super.visitSelectQuery(node.offset && !node.limit ? { ...node, limit: NO_LIMIT } : node);
  }

  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    super.visitBinaryOperation(withoutIlike(node));
  }

  protected override visitInsertQuery(node: InsertQueryNode): void {
    const empty = { defaultValues: false, columns: [], values: raw('values ()') };
    super.visitInsertQuery(node.defaultValues ? { ...node, ...empty } : node);
  }

  protected override visitReturning(node: ReturningNode): void {
    if (!this.mariadb || this.parentNode?.kind === 'UpdateQueryNode') {
      throw unsupported(
        this.mariadb ? 'MariaDB has no returning() for updates' : 'MySQL has no returning()',
        "Use a Model's create() or update(), or select the row afterwards",
      );
    }
    if ((this.parentNode as InsertQueryNode).onConflict?.doNothing) {
      throw unsupported(
        "MariaDB's returning() would also give the rows that doNothing() skips",
        'Read numInsertedOrUpdatedRows, or select the rows afterwards',
      );
    }
    super.visitReturning(node);
  }

  protected override visitOnConflict(node: OnConflictNode): void {
    if (node.updateWhere) {
      throw unsupported('MySQL has no where() for doUpdateSet()', 'Put a case() into the values');
    }
    this.append('on duplicate key update ');
    if (node.updates) return this.compileList(node.updates);
    // `insert ignore` would also swallow broken foreign keys and values that do not fit.
    const { columns, into } = this.parentNode as InsertQueryNode;
    const column = ReferenceNode.create((node.columns?.[0] ?? columns?.[0])!, into);
    this.compileList([column, column], ' = ');
  }

  protected override visitReference(node: ReferenceNode): void {
    const excluded = node.table?.table.identifier.name === 'excluded';
    if (!excluded || !this.nodeStack.some(({ kind }) => kind === 'OnConflictNode')) {
      return super.visitReference(node);
    }
    this.append('values(');
    this.visitNode(node.column);
    this.append(')');
  }

  protected override visitCreateTable(node: CreateTableNode): void {
    const constraints = node.constraints ?? [];
    const keyed = new Set(
      [...constraints, ...(node.indexes ?? [])]
        .flatMap((key): readonly OperationNode[] => ('columns' in key && key.columns) || [])
        .flatMap((column) => (ColumnNode.is(column) ? [column.column.name] : [])),
    );
    // The servers' default collations take "a", "A", "ä" and "a " for equal, and all emoji too.
    const collation = this.mariadb ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin';
    super.visitCreateTable({
      ...node,
      columns: node.columns.map((column) =>
        keyed.has(column.column.column.name) ? indexable(column) : column,
      ),
      constraints: [...constraints, ...node.columns.flatMap(foreignKeyOf)],
      endModifiers: node.endModifiers?.length
        ? node.endModifiers
        : [raw(`character set utf8mb4 collate ${collation}`)],
    });
  }

  protected override visitAddColumn(node: AddColumnNode): void {
    super.visitAddColumn(node);
    for (const key of foreignKeyOf(node.column)) {
      this.append(', add ');
      this.visitNode(key);
    }
  }

  protected override visitColumnDefinition(node: ColumnDefinitionNode): void {
    if (typeOf(node) === 'uuid') {
      // The comment tells it from text. It must stand after an expression and before a check.
      const place = node.generated ? 'endModifiers' : 'frontModifiers';
      node = { ...node, [place]: [...(node[place] ?? []), raw("comment 'uuid'")] };
    }
    super.visitColumnDefinition({
      ...(node.primaryKey || node.unique || node.references ? indexable(node) : node),
      autoIncrement: isNumbered(node),
      generated: node.generated?.identity ? undefined : node.generated,
      references: undefined,
    });
  }

  protected override visitDefaultValue(node: DefaultValueNode): void {
    const type = typeOf(this.parentNode as ColumnDefinitionNode) ?? '';
    if (!ValueNode.is(node.defaultValue) || !/^(?:text|json|blob|bytea)/.test(type)) {
      return super.visitDefaultValue(node);
    }
    // MySQL allows these types a default only in the form of an expression.
    this.append('default (');
    this.visitNode(node.defaultValue);
    this.append(')');
  }

  protected override visitCreateIndex(node: CreateIndexNode): void {
    if (node.where) {
      throw unsupported(
        `MySQL has no partial indexes, and "${node.name.name}" has a where()`,
        'Index a column that is null for the rows to leave out',
      );
    }
    super.visitCreateIndex({ ...node, using: undefined });
    if (node.using) {
      this.append(' using ');
      this.visitNode(node.using);
    }
  }
}

function indexable(column: ColumnDefinitionNode): ColumnDefinitionNode {
  if (typeOf(column) !== 'text') return column;
  return { ...column, dataType: DataTypeNode.create('varchar(255)') };
}

/** MySQL 8 parses `references` on a column and then ignores it. */
function foreignKeyOf({ column, references }: ColumnDefinitionNode): ForeignKeyConstraintNode[] {
  if (!references) return [];
  return [{ ...ForeignKeyConstraintNode.create([column], references.table, []), references }];
}
