import type { AlterTableNode, CompiledQuery, RootOperationNode } from 'kysely';
import type { Connection } from '../connection.ts';
import type { Result } from '../drivers/driver.ts';
import type { TableNames } from '../sql/table-names.ts';

/** What a change of the schema needs of the executor. */
export interface SchemaRoute {
  connection: Connection;
  tables: TableNames;
  compile(node: RootOperationNode): CompiledQuery;
  /** Runs one statement in the current scope, without coming back here. */
  send(query: CompiledQuery): Promise<Result>;
}

/** Whether the statement may need more than its own SQL to mean the same on every database. */
export function changesTable({ query }: CompiledQuery): boolean {
  return query.kind === 'AlterTableNode';
}

export function changeTable(route: SchemaRoute, query: CompiledQuery): Promise<Result> {
  const node = query.query as AlterTableNode;
  const changes = node.columnAlterations ?? [];
  if (route.connection.driver.dialect !== 'sqlite' || changes.length < 2) return route.send(query);
  // SQLite takes one change of a column in a statement.
  return route.connection.atomic(async () => {
    for (const change of changes) {
      await route.send(route.compile({ ...node, columnAlterations: [change] }));
    }
    return { rows: [] };
  });
}
