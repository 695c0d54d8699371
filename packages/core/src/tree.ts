import type { Scope } from '@maxiter/router/internal';
import { labelOf } from './injection/providers.ts';
import type { TreeNode } from './modules/tree-node.ts';

/** An action, for tools. */
export interface ActionDescription {
  /** In full, such as `news:posts.show`. */
  readonly name: string;
  readonly routes: readonly { readonly methods: readonly string[]; readonly path: string }[];
  /** The names of all middleware that covers it, outermost first. */
  readonly middleware: readonly string[];
}

/** An instance, for tools. It holds names only: no objects and no config. */
export interface InstanceDescription {
  readonly name: string;
  readonly module: string;
  readonly at: string;
  /** The full name of the instance that each import stands for. */
  readonly imports: Readonly<Record<string, string>>;
  readonly exports: readonly string[];
  readonly actions: readonly ActionDescription[];
  readonly commands: readonly string[];
  readonly children: readonly InstanceDescription[];
}

/** A read-only description of the whole app. Any instance can inject it. */
export abstract class Tree {
  abstract describe(): InstanceDescription;
}

export function describeNode(node: TreeNode, scopes: Map<TreeNode, Scope>): InstanceDescription {
  const { definition } = node;
  return {
    name: node.name,
    module: definition.name ?? node.name,
    at: node.at,
    imports: Object.fromEntries([...node.imports].map(([name, other]) => [name, other.name])),
    exports: (definition.exports ?? []).map(labelOf),
    actions: [...scopes.get(node)!.actions.values()].map(({ name, routes, allLinks }) => ({
      name,
      routes: routes.map(({ methods, path }) => ({ methods: [...methods], path: path.source })),
      middleware: allLinks.map(({ source }) => source.name || 'anonymous'),
    })),
    commands: Object.keys(definition.commands ?? {}),
    children: [...node.children.values()].map((child) => describeNode(child, scopes)),
  };
}
