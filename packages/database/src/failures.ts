import { BadRequestError, ConflictError, MaxiterError } from '@maxiter/core';
import type { CompiledQuery } from 'kysely';
import { type Failure, isSchemaStatement } from './drivers/driver.ts';
import * as errors from './errors.ts';
import type { TableNames } from './sql/table-names.ts';

/** The portable error for a statement that the database refused, if there is one. */
export function portableError(
  failure: Failure,
  { query, sql }: CompiledQuery,
  tables: TableNames,
  cause: unknown,
): Error | undefined {
  const isData = !isSchemaStatement(sql);
  switch (failure.kind) {
    case 'unique': {
      const into = query.kind === 'InsertQueryNode' ? query.into?.table.identifier.name : undefined;
      const table = into ?? tables.localName(failure.table);
      return isData ? new errors.UniqueViolationError(table, failure.columns) : undefined;
    }
    case 'foreign-key': {
      const message =
        'This breaks a foreign key: the record that it refers to is gone, or another still refers to it.';
      return isData
        ? errors.coded('MX_FOREIGN_KEY', new ConflictError(message, { cause }))
        : undefined;
    }
    case 'missing-table':
      return tables.missing(failure.table, cause);
    case 'missing-column':
      return new MaxiterError(
        'MX_COLUMN_MISSING',
        `A query of "${tables.instance}" names the column "${failure.column}", which does not exist. ` +
          'Run "migrate" if a migration adds it; otherwise check its spelling and its table.',
        { cause },
      );
    case 'required':
      return errors.requiredError(failure.column, cause);
    case 'check':
      return new MaxiterError(
        'MX_VALUE_CHECK',
        `A row fails the check "${failure.name}" of its table.`,
        { cause },
      );
    case 'too-long':
      return errors.tooLongError(failure.column, failure.length, cause);
    case 'unstorable-text':
      return errors.coded(
        'MX_DATABASE_VALUE',
        new BadRequestError('Text cannot contain the character U+0000.', { cause }),
      );
    case 'division':
      return errors.divisionError(cause);
    case 'range':
      return errors.rangeError(cause);
    case 'several-rows':
      return errors.severalRowsError(cause);
    case 'value':
      return errors.valueError(`${failure.problem}.`, cause);
    case 'limit':
      return errors.limitError(
        `A statement exceeds a limit of the database: ${failure.problem}. ${failure.remedy ?? 'Split it'}.`,
        cause,
      );
    case 'unsupported':
      return errors.unsupported(
        `This database does not take the query: ${failure.problem}`,
        'Write it in a form that all three have, or choose one by db.dialect',
        cause,
      );
    default:
      return undefined;
  }
}
