import { compose, type Scope, type Shape, type Step } from '@maxiter/router/internal';
import type { Injector } from '../injection/injector.ts';
import type { TreeNode } from '../modules/tree-node.ts';
import { type CommandClass, type CommandOptions, optionsOf } from './command.ts';

const BUILT_IN = ['call', 'help', 'serve'];

export interface CommandEntry {
  node: TreeNode;
  scope: Scope;
  key: string;
  options: CommandOptions;
  shape: Shape | undefined;
  /** Its middleware, the validation of `ctx.input`, and the command. */
  run: Step;
}

/** Commands by their words. Several entries are the instances of one module. */
export class CommandTable {
  readonly byName = new Map<string, CommandEntry[]>();

  add(node: TreeNode, scope: Scope, injector: Injector): void {
    const { router } = scope;
    for (const [key, type] of Object.entries(node.definition.commands ?? {})) {
      if (typeof type?.prototype?.run !== 'function' || !/^\w[\w:-]*( \w[\w:-]*)*$/.test(key)) {
        router.report(
          'MX_COMMAND_INVALID',
          `The command "${key}" of "${node.name}" is no class with a run method under a plain name.`,
          'Write commands: { import: Import }, with run(input, ctx) in the class.',
        );
        continue;
      }
      const options = optionsOf(type);
      const input = router.validator(
        options.input,
        `The input of the command "${key}" of "${node.name}"`,
      );
      const supply = injector.own(node, type).supplier<InstanceType<CommandClass<unknown>>>();
      const last: Step = async (ctx) =>
        supply(ctx).run(input ? await input.validate(ctx.input, true) : {}, ctx);
      const run = compose(scope.link(options.middleware), last, scope);
      const entry = { node, scope, key, options, shape: input?.shape, run };
      if (node.parent) this.#name(`${node.name} ${key}`, entry);
      if (!node.parent || options.topLevel) this.#name(key, entry);
    }
  }

  #name(name: string, entry: CommandEntry): void {
    const others = this.byName.get(name) ?? [];
    const rival = others.find(
      ({ node, key }) => node.module !== entry.node.module || key !== entry.key,
    );
    if (rival || BUILT_IN.includes(name.split(' ')[0]!)) {
      entry.scope.router.report(
        'MX_COMMAND_DUPLICATE',
        `The command "${name}" of "${entry.node.name}" is taken by ${rival ? `"${rival.node.name}"` : 'the framework'}.`,
        'Rename the command or the instance.',
      );
    }
    this.byName.set(name, [...others, entry]);
  }
}
