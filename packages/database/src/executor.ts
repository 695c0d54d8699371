import { type Logger, MaxiterError } from '@maxiter/core';
import {
  type AbortableQueryOptions,
  type CompiledQuery,
  type DatabaseConnection,
  DefaultQueryExecutor,
  type DialectAdapter,
  type Dialect as KyselyDialect,
  type Driver as KyselyDriver,
  IdentifierNode,
  Kysely,
  type KyselyPlugin,
  type KyselyProps,
  MysqlAdapter,
  MysqlIntrospector,
  PostgresAdapter,
  PostgresIntrospector,
  type QueryCompiler,
  type QueryId,
  type QueryResult,
  RawNode,
  type RootOperationNode,
  SqliteAdapter,
  SqliteIntrospector,
  type UnknownRow,
  ValuesNode,
  createQueryId,
} from 'kysely';
import type { Connection, Frame } from './connection.ts';
import type { Sink } from './drivers/driver.ts';
import { portableError } from './failures.ts';
import { type SchemaRoute, changeTable, changesTable } from './schema/schema-statement.ts';
import type { Scope } from './scope.ts';
import { Spool } from './spool.ts';
import { MysqlCompiler } from './sql/mysql-compiler.ts';
import { PostgresCompiler } from './sql/postgres-compiler.ts';
import { SqliteCompiler } from './sql/sqlite-compiler.ts';
import { TableNames } from './sql/table-names.ts';
import { withOwner } from './sql/table-scope.ts';

/** What one instance's queries go through. */
export interface Route {
  connection: Connection;
  tables: TableNames;
  logger: Logger;
}

// The compiler says so where the server lacks `returning`; Kysely would silently drop the rows.
class ReturningMysqlAdapter extends MysqlAdapter {
  override get supportsReturning(): boolean {
    return true;
  }
}

const DIALECTS = {
  sqlite: [SqliteCompiler, SqliteAdapter, SqliteIntrospector],
  postgres: [PostgresCompiler, PostgresAdapter, PostgresIntrospector],
  mysql: [MysqlCompiler, ReturningMysqlAdapter, MysqlIntrospector],
} as const;

/** Assembles a Kysely whose connections and transactions are those of the route's Connection. */
export function kyselyProps(route: Route): KyselyProps {
  const { dialect: name, mariadb } = route.connection.driver;
  const [Compiler, Adapter, Introspector] = DIALECTS[name];
  const driver = transactionDriver(route.connection);
  const dialect: KyselyDialect = {
    createDriver: () => driver,
    createQueryCompiler: () => new Compiler(route.tables, mariadb),
    createAdapter: () => new Adapter(),
    // The catalog's tables belong to no instance.
    createIntrospector: () => new Introspector(unprefixedKysely(route)),
  };
  const executor = new Executor(route, dialect.createQueryCompiler(), dialect.createAdapter(), []);
  return { config: { dialect }, dialect, driver, executor };
}

function unprefixedKysely<Tables>(route: Route): Kysely<Tables> {
  return new Kysely(kyselyProps({ ...route, tables: TableNames.verbatim() }));
}

// A bulk write's text is mostly placeholders.
const MAX_LOGGED = 10_000;

const SYSTEMS = { sqlite: 'sqlite', postgres: 'postgresql', mysql: 'mysql' };

function execute<R>(route: Route, query: CompiledQuery, scope?: Scope): Promise<QueryResult<R>> {
  if (insertsNothing(query)) return Promise.resolve({ rows: [], numAffectedRows: 0n });
  if (!changesTable(query)) return send(route, query, scope);
  const change = () => changeTable(schemaRoute(route), query) as Promise<QueryResult<R>>;
  return scope ? route.connection.within(scope, change) : change();
}

const insertsNothing = ({ query }: CompiledQuery) =>
  query.kind === 'InsertQueryNode' &&
  query.values &&
  ValuesNode.is(query.values) &&
  query.values.values.length === 0;

async function* stream<R>(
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
  const [Compiler] = DIALECTS[connection.driver.dialect];
  return {
    connection,
    tables,
    compile: (node) =>
      new Compiler(tables, connection.driver.mariadb).compileQuery(node, createQueryId()),
    send: (query) => send(route, query),
  };
}

function send<R>(
  route: Route,
  query: CompiledQuery,
  scope?: Scope,
  sink?: Sink,
): Promise<QueryResult<R>> {
  const { tracer, driver } = route.connection;
  if (!tracer.enabled) return run(route, query, scope, sink);
  const attributes = {
    'db.system.name': SYSTEMS[driver.dialect],
    'db.query.text': withoutLiterals(query.sql),
    'maxiter.instance': route.tables.instance,
  };
  const verb = /\w+/.exec(query.sql)?.[0].toUpperCase() ?? 'QUERY';
  return tracer.span(verb, { kind: 'client', attributes }, () => run(route, query, scope, sink));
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

/** Skips Kysely's borrowing of a connection, which the Connection does only where it must. */
class Executor extends DefaultQueryExecutor {
  readonly #route: Route;
  readonly #compiler: QueryCompiler;

  constructor(
    route: Route,
    compiler: QueryCompiler,
    adapter: DialectAdapter,
    plugins: KyselyPlugin[],
  ) {
    const provider = {
      provideConnection: <T>(use: (borrowed: DatabaseConnection) => Promise<T>) =>
        route.connection.withSession((frame) => use(new Borrowed(route, frame))),
    };
    super(compiler, adapter, provider, plugins);
    this.#route = route;
    this.#compiler = compiler;
  }

  override transformQuery<T extends RootOperationNode>(node: T, queryId: QueryId): T {
    return withOwner(super.transformQuery(node, queryId), this.#route.tables);
  }

  override executeQuery<R>(
    query: CompiledQuery,
    options?: AbortableQueryOptions,
  ): Promise<QueryResult<R>> {
    const plain = !options?.signal && this.plugins.length === 0;
    return plain ? execute(this.#route, query) : super.executeQuery(query, options);
  }

  /** Kysely's own would hold a connection while the loop runs, against the loop's own queries. */
  override async *stream<R>(query: CompiledQuery, _size: number, options?: AbortableQueryOptions) {
    options?.signal?.throwIfAborted();
    for await (let result of stream<UnknownRow>(this.#route, query)) {
      options?.signal?.throwIfAborted();
      for (const plugin of this.plugins)
        result = await plugin.transformResult({ result, queryId: query.queryId });
      yield result as QueryResult<R>;
    }
  }

  override withPlugin(plugin: KyselyPlugin): Executor {
    return this.withPlugins([plugin]);
  }

  override withPlugins(plugins: readonly KyselyPlugin[]): Executor {
    return new Executor(this.#route, this.#compiler, this.adapter, [...this.plugins, ...plugins]);
  }
}

/** What `db.connection()`, `db.transaction()` and `db.startTransaction()` take for a connection. */
class Borrowed implements DatabaseConnection {
  readonly route: Route;
  readonly frame: Frame;

  constructor(route: Route, frame: Frame) {
    this.route = route;
    this.frame = frame;
  }

  executeQuery<R>(query: CompiledQuery): Promise<QueryResult<R>> {
    return execute(this.route, query, this.#scope());
  }

  streamQuery<R>(query: CompiledQuery): AsyncIterableIterator<QueryResult<R>> {
    return stream(this.route, query, this.#scope());
  }

  /** Inside an atomic() nested in its own transaction, it must join that and not wait for it. */
  #scope(): Scope | undefined {
    const current = this.route.connection.scope;
    let scope = current;
    while (scope && scope !== this.frame.scope) scope = scope.outer;
    return scope ? current : this.frame.scope;
  }
}

function transactionDriver(connection: Connection): KyselyDriver {
  const refuse = async (): Promise<never> => {
    throw new MaxiterError(
      'MX_DATABASE_UNSUPPORTED',
      'The app opens and closes the database, which other modules share. Call app.close().',
    );
  };
  const savepoint =
    (verb: string): KyselyDriver['savepoint'] =>
    async (borrowed, name, compile) => {
      const node = RawNode.create([`${verb} `, ''], [IdentifierNode.create(name)]);
      await borrowed.executeQuery(compile(node, createQueryId()));
    };
  return {
    init: refuse,
    destroy: refuse,
    acquireConnection: refuse,
    releaseConnection: refuse,
    async beginTransaction({ frame }: Borrowed, settings) {
      frame.scope = await frame.scope.begin(connection.driver.beginStatements(settings));
    },
    async commitTransaction({ frame }: Borrowed) {
      const { scope } = frame;
      await scope.commit().catch((error: unknown) => Promise.reject(connection.explain(error)));
      frame.scope = scope.outer!;
      await connection.within(frame.scope, () => connection.runHooks(scope));
    },
    async rollbackTransaction({ frame }: Borrowed) {
      const { scope } = frame;
      if (!scope.ended) await scope.rollback();
      frame.scope = scope.outer!;
    },
    savepoint: savepoint('savepoint'),
    rollbackToSavepoint: savepoint('rollback to savepoint'),
    releaseSavepoint: savepoint('release savepoint'),
  };
}
