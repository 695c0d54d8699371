import { ValidationError } from '@maxiter/core';

export const TENANT_COLUMN = 'tenant_id';

/** A write would duplicate a unique value. It is a 422 that a form shows on the column's field. */
export class UniqueViolationError extends ValidationError {
  /** The table, by the name that its module uses. */
  readonly table: string;
  /** The columns of the unique index; empty if it is an index on an expression. */
  readonly columns: readonly string[];

  constructor(table: string, columns: readonly string[]) {
    // No form has a field for the tenant, which is part of a tenant's every unique index.
    const fields = columns.filter((column) => column !== TENANT_COLUMN);
    super(
      fields.length > 0
        ? Object.fromEntries(fields.map((field) => [field, ['Already taken']]))
        : { '': ['Already exists'] },
    );
    this.table = table;
    this.columns = columns;
  }
}

export function messageOf(error: unknown): string {
  // Node reports a refused connection to a name with several addresses with an empty message.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
