import { MaxiterError } from '@maxiter/core';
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
  createQueryId,
} from 'kysely';
import type { Connection, Frame } from './connection.ts';
import type { Scope } from './scope.ts';
import { type Route, compilerOf, execute, stream } from './sending.ts';
import { TableNames } from './sql/table-names.ts';
import { withOwner } from './sql/table-scope.ts';

// The compiler says so where the server lacks `returning`; Kysely would silently drop the rows.
class ReturningMysqlAdapter extends MysqlAdapter {
  override get supportsReturning(): boolean {
    return true;
  }
}

const DIALECTS = {
  sqlite: [SqliteAdapter, SqliteIntrospector],
  postgres: [PostgresAdapter, PostgresIntrospector],
  mysql: [ReturningMysqlAdapter, MysqlIntrospector],
} as const;

/** Assembles a Kysely whose connections and transactions are those of the route's Connection. */
export function kyselyProps(route: Route): KyselyProps {
  const { dialect: name } = route.connection.driver;
  const [Adapter, Introspector] = DIALECTS[name];
  const driver = transactionDriver(route.connection);
  const dialect: KyselyDialect = {
    createDriver: () => driver,
    createQueryCompiler: () => compilerOf(route),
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
