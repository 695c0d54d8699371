import {
  type ColumnDefinitionNode,
  type DropIndexNode,
  GeneratedNode,
  type InsertQueryNode,
} from 'kysely';
import { PortableCompiler, isNumbered, typeOf, withDefaultValues } from './portable-compiler.ts';

// Integers and floats have 64 bits, as in SQLite and in JavaScript.
const TYPES: Record<string, string> = {
  integer: 'bigint',
  serial: 'bigserial',
  real: 'double precision',
  blob: 'bytea',
};

export class PostgresCompiler extends PortableCompiler {
  protected storedType(type: string): string {
    // Microseconds would be lost in a Date, which then no longer equals its own column.
    if (/^(?:timestamp|datetime)/.test(type)) return 'timestamptz(3)';
    return /^(?:var)?binary/.test(type) ? 'bytea' : (TYPES[type] ?? type);
  }

  protected now(): string {
    return "date_trunc('milliseconds', statement_timestamp())";
  }

  protected override bytes(hex: string): string {
    return `'\\x${hex}'::bytea`;
  }

  /** An array is JSON, as elsewhere, but for raw SQL and functions such as `any()`. */
  protected override addParameter(value: unknown): void {
    const parent = this.parentNode?.kind;
    const isJson = Array.isArray(value) && parent !== 'RawNode' && parent !== 'FunctionNode';
    super.addParameter(isJson ? JSON.stringify(value) : value);
  }

  protected override visitInsertQuery(node: InsertQueryNode): void {
    super.visitInsertQuery(withDefaultValues(node));
  }

  protected override visitColumnDefinition(node: ColumnDefinitionNode): void {
    const needsIdentity = isNumbered(node) && !node.generated && !typeOf(node)?.endsWith('serial');
    super.visitColumnDefinition({
      ...node,
      autoIncrement: false,
      unsigned: false,
      generated: needsIdentity
        ? GeneratedNode.create({ identity: true, byDefault: true })
        : node.generated,
    });
  }

  protected override visitDropIndex(node: DropIndexNode): void {
    super.visitDropIndex({ ...node, table: undefined });
  }
}
