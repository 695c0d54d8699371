import type { Type } from './values/types.ts';

/** A parameter or a literal. It takes its type from where it stands. */
export type Constant =
  | { index: number }
  | {
      value: string | boolean | null;
      /** A number's value is its text. */
      isNumber?: boolean;
    };

/** A translated expression. */
export interface Term {
  /** Safe to use as an operand, without parentheses. */
  sql: string;
  type: Type;
  nullable: boolean;
  /** Set while it has no type yet; `sql` is then as it was written. */
  constant?: Constant;
  /** On SQLite, a computed decimal as text, of which `sql` is the nearest float. */
  exact?: string;
  /** Whether `->` or `->>` took it out of JSON, where it may have been a number. */
  fromJson?: boolean;
  /** On SQLite, that `->>` as it was written, which an index may repeat. */
  indexed?: string;
  /** Whether it is the present time in raw SQL, which SQLite and MySQL give only to the second. */
  isClock?: boolean;
}

export const termOf = (sql: string, type: Type, nullable = true): Term => ({ sql, type, nullable });

/** A term that is null only where one of its operands is. */
export const derived = (sql: string, type: Type, ...operands: Term[]): Term =>
  termOf(
    sql,
    type,
    operands.some(({ nullable }) => nullable),
  );

export const exactOf = (term: Term) => term.exact ?? term.sql;

/** A decimal on SQLite, from SQL that gives its text. */
export const fromExact = (exact: string, type: Type, nullable = true): Term => ({
  sql: `mx_number(${exact})`,
  exact,
  type,
  nullable,
});

export const isUnknown = (term: Term) => !term.constant && term.type.kind === 'unknown';
