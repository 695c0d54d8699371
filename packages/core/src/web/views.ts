import type { View } from '@maxiter/router';
import type {
  MaybePromise,
  Renderer,
  Report,
  RunningContext,
  Scope,
} from '@maxiter/router/internal';
import { type Assets, ViewSet } from '@maxiter/template';
import { HELPER_NAMES, TemplateCache } from '@maxiter/template/internal';
import type { Injector } from '../injection/injector.ts';
import type { Class } from '../injection/providers.ts';
import type { Helper } from '../modules/definition.ts';
import type { TreeNode } from '../modules/tree-node.ts';
import { foldersOf } from './folders.ts';
import { type Owner, ViewHost } from './view-host.ts';

/** How `render` renders. */
export interface RenderOptions {
  /** Wraps the view in the app's layout. */
  layout?: boolean;
  /** Starts every `url()` and `asset()` with `APP_URL`, as a mail needs. */
  absoluteUrls?: boolean;
}

/** Renders the views of the instance that injects it, inside a request or outside. */
export abstract class Views {
  abstract render(name: string, data?: object, options?: RenderOptions): Promise<string>;
}

/** The views of all instances. */
export class ViewRenderer implements Renderer {
  readonly #reload: boolean;
  readonly #cache = new TemplateCache();
  readonly #sets = new Map<Scope, ViewSet<Owner>>();

  constructor(reload: boolean) {
    this.#reload = reload;
  }

  /** Gives the names of the instance's views. */
  add(node: TreeNode, scope: Scope, assets: Assets, injector: Injector): string[] {
    const { report } = scope.router;
    const set = new ViewSet<Owner>({
      folders: foldersOf(node, 'views').map((each) => ({
        ...each,
        owner: { node, scope, override: each.override },
      })),
      reload: this.#reload,
      assets,
      helpers: helpersOf(node, injector, report),
      cache: this.#cache,
    });
    this.#sets.set(scope, set);
    // In development a broken view fails only its own page, so that it can be mended live.
    for (const error of this.#reload ? [] : set.compileAll())
      report(error.code, error.message, 'Correct the view.');
    return set.names;
  }

  has(scope: Scope, name: string): boolean {
    return this.#sets.get(scope)?.has(name) ?? false;
  }

  render(
    ctx: RunningContext,
    view: Pick<View, 'name' | 'data'>,
    asPage: boolean,
  ): MaybePromise<string> {
    let { name } = view;
    const colon = name.indexOf(':');
    if (colon !== -1) {
      ctx.scope = ctx.scope.reach(name.slice(0, colon));
      name = name.slice(colon + 1);
    }
    const page = asPage ? this.#sets.get(ctx.scope.router.scopes[0]!) : undefined;
    return this.#sets.get(ctx.scope)!.render(name, view.data, new ViewHost(ctx, this.#sets), page);
  }
}

function helpersOf(node: TreeNode, injector: Injector, report: Report): Record<string, Helper> {
  const own = node.definition.helpers ?? {};
  for (const name of Object.keys(own)) {
    if (/^[a-z][\w$]*$/i.test(name) && name !== 'it' && !HELPER_NAMES.includes(name)) continue;
    report(
      'MX_NAME_INVALID',
      `The view helper "${name}" of "${node.name}" has a name that is taken or is no identifier.`,
      `Rename it. Views already have it, ${HELPER_NAMES.join(', ')}.`,
    );
  }
  const entries = [...node.neighbours, node].flatMap((owner) =>
    Object.entries(owner.definition.helpers ?? {}).map(([name, helper]): [string, Helper] => {
      if (typeof helper.prototype?.handle !== 'function') return [name, helper as Helper];
      const supply = injector.own(owner, helper as Class).supplier<{ handle: Helper }>();
      return [name, (ctx, ...args) => supply(ctx).handle(ctx, ...args)];
    }),
  );
  return Object.fromEntries(entries);
}
