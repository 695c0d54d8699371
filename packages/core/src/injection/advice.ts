import type { TreeNode } from '../modules/tree-node.ts';
import { labelOf, type Token } from './providers.ts';
import { isRegisteredGlobally } from './tsyringe.ts';

/** What to do about a token that an instance is not offered. */
export function adviceOn(node: TreeNode, token: Token, provides: (node: TreeNode) => boolean) {
  const label = labelOf(token);
  const owner = [...node.reachable, ...node.root.all.values()].find(provides);
  if (!owner?.parent && isRegisteredGlobally(token))
    return `tsyringe's global container has it, but an app does not look there. Move it to the providers of "${node.name}".`;
  if (!owner?.parent)
    return `Add ${label} to the models or providers of "${node.name}", or import a module that exports it.`;
  const { name, exports } = owner.definition;
  const steps = [
    !exports?.includes(token) && `add ${label} to the exports of the module "${name}"`,
    !node.reachable.includes(owner) && `add ${name} to the imports of "${node.name}"`,
  ].filter(Boolean);
  return `It belongs to "${owner.name}"${steps.length > 0 ? `: ${steps.join(', and ')}` : ''}.`;
}
