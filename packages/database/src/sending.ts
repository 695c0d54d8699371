import { type Logger, MaxiterError } from '@maxiter/core';
import {
  type CompiledQuery,
  type QueryCompiler,
  type QueryResult,
  ValuesNode,
  createQueryId,
} from 'kysely';
import type { Connection } from './connection.ts';
import type { Sink } from './drivers/driver.ts';
import { portableError } from './failures.ts';
import type { SchemaRoute } from './schema/subject.ts';
import type { Scope } from './scope.ts';
import { Spool } from './spool.ts';
import { MysqlCompiler } from './sql/mysql-compiler.ts';
import { PostgresCompiler } from './sql/postgres-compiler.ts';
import { SqliteCompiler } from './sql/sqlite-compiler.ts';
import type { TableNames } from './sql/table-names.ts';
import { QUERY_DURATION } from './metrics.ts';

/** What one instance's queries go through. */
export interface Route {
  connection: Connection;
  tables: TableNames;
  logger: Logger;
}

const COMPILERS = { sqlite: SqliteCompiler, postgres: PostgresCompiler, mysql: MysqlCompiler };

export const compilerOf = ({ connection: { driver }, tables }: Route): QueryCompiler =>
  new COMPILERS[driver.dialect](tables, driver.mariadb);

// A bulk write's text is mostly placeholders.
const MAX_LOGGED = 10_000;

const SYSTEMS = { sqlite: 'sqlite', postgres: 'postgresql', mysql: 'mysql' };

export function execute<R>(
  route: Route,
  query: CompiledQuery,
  scope?: Scope,
): Promise<QueryResult<R>> {
  if (insertsNothing(query)) return Promise.resolve({ rows: [], numAffectedRows: 0n });
  if (!changesTable(query)) return send(route, query, scope);
  const change = async () => {
    // Few processes ever change a table.
    const { changeTable } = await import('./schema/schema-statement.ts');
    return (await changeTable(schemaRoute(route), query)) as QueryResult<R>;
  };
  return scope ? route.connection.within(scope, change) : change();
}

/** Whether the statement may need more than its own SQL to mean the same on every database. */
function changesTable({ query: { kind }, sql }: CompiledQuery): boolean {
  if (kind === 'CreateTableNode') return sql.includes(' references ');
  return kind === 'AlterTableNode' || kind === 'CreateIndexNode' || kind === 'DropIndexNode';
}

const insertsNothing = ({ query }: CompiledQuery) =>
  query.kind === 'InsertQueryNode' &&
  query.values &&
  ValuesNode.is(query.values) &&
  query.values.values.length === 0;

export async function* stream<R>(
  route: Route,
  query: CompiledQuery,
  scope?: Scope,
): AsyncGenerator<QueryResult<R>> {
  const spool = new Spool();
  try {
    if (!insertsNothing(query)) await send(route, query, scope, spool.add);
    for await (const rows of spool.batches()) yield { rows: rows as R[] };
  } finally {
    spool.close();
  }
}

function schemaRoute(route: Route): SchemaRoute {
  const { connection, tables } = route;
  return {
    connection,
    tables,
    compile: (node) => compilerOf(route).compileQuery(node, createQueryId()),
    send: (query) => send(route, query),
  };
}

function send<R>(
  route: Route,
  query: CompiledQuery,
  scope?: Scope,
  sink?: Sink,
): Promise<QueryResult<R>> {
  const { tracer, meter, driver } = route.connection;
  if (!tracer.enabled && !meter.enabled) return run(route, query, scope, sink);
  const verb = /\w+/.exec(query.sql)?.[0].toUpperCase() ?? 'QUERY';
  const place = {
    'db.system.name': SYSTEMS[driver.dialect],
    'maxiter.instance': route.tables.instance,
  };
  const timed = () =>
    meter.time(QUERY_DURATION, { ...place, 'db.operation.name': verb }, () =>
      run<R>(route, query, scope, sink),
    );
  if (!tracer.enabled) return timed();
  const attributes = { ...place, 'db.query.text': withoutLiterals(query.sql) };
  return tracer.span(verb, { kind: 'client', attributes }, timed);
}

async function run<R>(
  route: Route,
  query: CompiledQuery,
  scope?: Scope,
  sink?: Sink,
): Promise<QueryResult<R>> {
  const { connection } = route;
  const started = performance.now();
  try {
    const pending = connection.run(query, scope, sink);
    return (pending instanceof Promise ? await pending : pending) as QueryResult<R>;
  } catch (error) {
    throw explain(route, query, error);
  } finally {
    const durationMs = performance.now() - started;
    if (durationMs >= connection.options.slowQueryMs) {
      const fields = {
        sql: withoutLiterals(query.sql).slice(0, MAX_LOGGED),
        durationMs: Math.round(durationMs),
      };
      route.logger.warn(fields, 'Slow query');
    }
  }
}

/** Values are normally sent apart from the text, but `sql.lit` and raw SQL put them into it. */
function withoutLiterals(sql: string): string {
  return sql.replaceAll(/"[^"]*"|`[^`]*`|'(?:[^']|'')*'|(?<![\w$])\d[\d.]*/g, (token) =>
    /^["`]/.test(token) ? token : '?',
  );
}

function explain({ connection, tables }: Route, query: CompiledQuery, error: unknown): unknown {
  const failure = connection.driver.diagnose(error);
  const portable = failure && portableError(failure, query, tables, error);
  if (portable) return portable;
  // A driver's error is made in a socket's callback, so its stack would not show the query's caller.
  if (error instanceof Error && !(error instanceof MaxiterError))
    Error.captureStackTrace(error, explain);
  return connection.explain(error);
}
