import {
  AggregateFunctionNode,
  AliasNode,
  BinaryOperationNode,
  FunctionNode,
  IdentifierNode,
  type OperationNode,
  OperatorNode,
  ParensNode,
  type RootOperationNode,
  SelectQueryNode,
  SelectionNode,
  UnaryOperationNode,
  ValueNode,
  createQueryId,
} from 'kysely';
import { SqliteCompiler } from './sqlite-compiler.ts';
import { ownerOf } from './table-scope.ts';

const CONDITION = /^(?:[=<>]=?|!=|<>|(?:not )?(?:in|i?like|exists)|is(?: .*)?|not)$/;

/** The selected conditions, such as `exists(…)`, which only PostgreSQL reports as booleans. */
export function conditionColumns(query: RootOperationNode): string[] {
  if (!SelectQueryNode.is(query)) return [];
  return (query.selections ?? []).flatMap(({ selection }) =>
    AliasNode.is(selection) && IdentifierNode.is(selection.alias) && isCondition(selection.node)
      ? [selection.alias.name]
      : [],
  );
}

function isCondition(node: OperationNode): boolean {
  if (ParensNode.is(node)) return isCondition(node.node);
  if (ValueNode.is(node)) return typeof node.value === 'boolean';
  if (BinaryOperationNode.is(node) || UnaryOperationNode.is(node)) {
    return OperatorNode.is(node.operator) && CONDITION.test(node.operator.operator);
  }
  return node.kind === 'AndNode' || node.kind === 'OrNode';
}

/**
 * SQLite knows the declared type of a column but not of `max(column)`. This gives the query with
 * such calls replaced by their argument, to be prepared for its types and never run.
 */
export function typeProbe(query: RootOperationNode): string | undefined {
  const tables = ownerOf(query);
  const probe = unwrap(query);
  if (!tables || probe === query) return undefined;
  return new SqliteCompiler(tables).compileQuery(probe as SelectQueryNode, createQueryId()).sql;
}

function unwrap(node: OperationNode): OperationNode {
  if (AggregateFunctionNode.is(node) && (node.func === 'min' || node.func === 'max')) {
    return unwrap(node.aggregated[0] ?? ValueNode.create(null));
  }
  if (FunctionNode.is(node) && node.func === 'coalesce' && node.arguments[0]) {
    return unwrap(node.arguments[0]);
  }
  if (AliasNode.is(node)) {
    const inner = unwrap(node.node);
    return inner === node.node ? node : AliasNode.create(inner, node.alias);
  }
  if (!SelectQueryNode.is(node) || !node.selections) return node;
  const selections = node.selections.map(({ selection }) => unwrap(selection) as AliasNode);
  if (node.selections.every(({ selection }, at) => selection === selections[at])) return node;
  const probe: SelectQueryNode = {
    ...node,
    selections: selections.map(SelectionNode.create),
    having: undefined,
    orderBy: undefined,
  };
  return probe;
}
