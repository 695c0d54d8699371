import type { CompiledQuery, QueryResult, TransactionSettings } from 'kysely';
import type { Dialect } from '../database-url.ts';

export type Row = Record<string, unknown>;
export type Result = QueryResult<Row>;

export interface DriverOptions {
  poolSize: number;
  busyTimeoutMs: number;
  statementCacheSize: number;
}

/** One connection, for one user at a time. */
export interface Session {
  run(query: CompiledQuery): Result | Promise<Result>;
  /** Whether `error` made the database roll back the whole transaction by itself. */
  endsTransaction(error: unknown): boolean;
  /** Gives the connection back. One whose state is in doubt is not used again as it is. */
  release(inDoubt?: boolean): void;
}

/** What differs between the databases below the level of SQL text. */
export interface Driver {
  readonly dialect: Dialect;
  readonly mariadb?: boolean;
  /** Answers at once if that needs no waiting, which only an embedded database can. */
  runNow?(query: CompiledQuery): Result | undefined;
  acquire(): Promise<Session>;
  beginStatements(settings: TransactionSettings): string[];
  /** Tries for the database's migration lock, which dies with the process. Gives its release. */
  tryLock(session: Session): Promise<(() => unknown) | undefined>;
  /** Says which of the failures that have a portable error this one is. */
  diagnose(error: unknown): Failure | undefined;
  close(): Promise<void>;
}

export type Failure =
  | { kind: 'unique'; table: string; columns: string[] }
  | { kind: 'foreign-key' }
  | { kind: 'missing-table'; table: string }
  | { kind: 'unstorable-text' }
  | { kind: 'conflict' }
  | { kind: 'disconnected' }
  | { kind: 'aborted' };

const DATA_STATEMENT = /^\s*\(?(?:select|insert|update|delete|with|replace|merge|values)\b/i;
const SCHEMA_STATEMENT = /^\s*(?:create|alter|drop|rename|truncate)\b/i;

export const isDataStatement = (sql: string) => DATA_STATEMENT.test(sql);
export const isSchemaStatement = (sql: string) => SCHEMA_STATEMENT.test(sql);
