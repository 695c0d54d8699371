import {
  type BinaryOperationNode,
  type ColumnDefinitionNode,
  DataTypeNode,
  type DropIndexNode,
  type DropTableNode,
  type InsertQueryNode,
  type OrActionNode,
  RawNode,
  type SelectQueryNode,
} from 'kysely';
import {
  NO_LIMIT,
  PortableCompiler,
  isNumbered,
  typeOf,
  withDefaultValues,
  withoutIlike,
} from './portable-compiler.ts';

// The driver converts values by these declared types. "text" keeps SQLite from taking the JSON
// `"1"` or a UUID of digits for a number.
const TYPES: Record<string, string> = {
  json: 'json text',
  jsonb: 'json text',
  uuid: 'uuid text',
  bytea: 'blob',
  serial: 'integer',
  bigserial: 'integer',
};

export class SqliteCompiler extends PortableCompiler {
  protected storedType(type: string): string {
    return TYPES[type] ?? type;
  }

  protected now(): string {
    return "(strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))";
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

  protected override getAutoIncrement(): string {
    return 'autoincrement';
  }

  protected override visitOrAction({ action }: OrActionNode): void {
    this.append(`or ${action}`);
  }

  protected override visitSelectQuery(node: SelectQueryNode): void {
    if (node.offset && !node.limit) node = { ...node, limit: NO_LIMIT };
    // A transaction holds the whole database, so `for update` and its kin have nothing to add.
    if (node.endModifiers) {
      node = { ...node, endModifiers: node.endModifiers.filter(({ rawModifier }) => rawModifier) };
    }
    super.visitSelectQuery(node);
  }

  protected override visitInsertQuery(node: InsertQueryNode): void {
    super.visitInsertQuery(withDefaultValues(node));
  }

  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    super.visitBinaryOperation(withoutIlike(node));
  }

  protected override visitColumnDefinition(node: ColumnDefinitionNode): void {
    if (node.primaryKey && isNumbered(node)) {
      // Without `autoincrement`, the id of a deleted last row would be given out again.
      const dataType = DataTypeNode.create('integer');
      node = { ...node, dataType, autoIncrement: true, generated: undefined, unsigned: false };
    } else if (node.primaryKey) {
      node = { ...node, notNull: true };
    }
    if (typeOf(node)?.startsWith('json')) {
      const check = RawNode.create(['check (json_valid(', '))'], [node.column]);
      node = { ...node, endModifiers: [...(node.endModifiers ?? []), check] };
    }
    super.visitColumnDefinition(node);
  }

  protected override visitDropIndex(node: DropIndexNode): void {
    super.visitDropIndex({ ...node, table: undefined, cascade: false });
  }

  protected override visitDropTable(node: DropTableNode): void {
    super.visitDropTable({ ...node, cascade: false });
  }
}
