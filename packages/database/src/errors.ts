import { MaxiterError, ValidationError } from '@maxiter/core';

export const TENANT_COLUMN = 'tenant_id';

/** A write would duplicate a unique value. It is a 422 that a form shows on the column's field. */
export class UniqueViolationError extends ValidationError {
  readonly code: string = 'MX_VALUE_TAKEN';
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

/** Gives an error that answers with a status a code too, as every other error of this package has. */
export const coded = <Failure extends Error>(code: string, error: Failure) =>
  Object.assign(error, { code });

/** A visitor's text may be the cause, so it is a 422 on the column's field. */
export function tooLongError(column?: string, length?: number, cause?: unknown): Error {
  const message = length === undefined ? 'Too long' : `Use at most ${length} characters.`;
  return coded('MX_VALUE_TOO_LONG', new ValidationError({ [column ?? '']: [message] }, { cause }));
}

export const requiredError = (column: string, cause?: unknown) =>
  new MaxiterError(
    'MX_VALUE_REQUIRED',
    `The column "${column}" needs a value, and has none or null. Pass one, or give the column a default.`,
    { cause },
  );

export const unsupported = (what: string, remedy: string, cause?: unknown) =>
  new MaxiterError('MX_DATABASE_UNSUPPORTED', `${what}. ${remedy}.`, { cause });

export const modelError = (message: string) => new MaxiterError('MX_MODEL', message);

export const limitError = (message: string, cause?: unknown) =>
  new MaxiterError('MX_DATABASE_LIMIT', message, { cause });

export const valueError = (message: string, cause?: unknown) =>
  new MaxiterError('MX_DATABASE_VALUE', message, { cause });

export const divisionError = (cause?: unknown) =>
  valueError('A query divides by zero. Write nullif(divisor, 0) to get null instead.', cause);

export const rangeError = (cause?: unknown) =>
  valueError('A number or date is out of the range of its type or column.', cause);

export const severalRowsError = (cause?: unknown) =>
  valueError(
    'A sub-query that stands for one value gave several rows. Give it an order and limit(1).',
    cause,
  );

export function messageOf(error: unknown): string {
  // Node reports a refused connection to a name with several addresses with an empty message.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
