import type { View } from '@maxiter/router';
import {
  andThen,
  embed,
  type MaybePromise,
  type Problems,
  type Renderer,
  type Report,
  type Router,
  type RunningContext,
  type Scope,
} from '@maxiter/router/internal';
import { type Assets, ViewSet } from '@maxiter/template';
import {
  escapeHtml,
  HELPER_NAMES,
  type Recording,
  Rendering,
  TemplateCache,
} from '@maxiter/template/internal';
import type { Injector } from '../injection/injector.ts';
import type { Class } from '../injection/providers.ts';
import type { Helper } from '../modules/definition.ts';
import type { TreeNode } from '../modules/tree-node.ts';
import type { Tracer } from '../tracer.ts';
import { foldersOf } from './folders.ts';
import { type Gap, RecordingHost } from './recording-host.ts';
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

type ViewResult = Pick<View, 'name' | 'data'> & { recording?: unknown };
export type RecordedView = Recording<Gap> & { standIn: string };

/** The views of all instances. */
export class ViewRenderer implements Renderer {
  readonly #reload: boolean;
  readonly #tracer: Tracer;
  readonly #cache = new TemplateCache();
  readonly #sets = new Map<Scope, ViewSet<Owner>>();

  constructor(reload: boolean, tracer: Tracer) {
    this.#tracer = tracer;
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

  setOf(scope: Scope): ViewSet<Owner> {
    return this.#sets.get(scope)!;
  }

  has(scope: Scope, name: string): boolean {
    return this.#sets.get(scope)?.has(name) ?? false;
  }

  hasAny(scope: Scope): boolean {
    const names = this.#sets.get(scope)?.names ?? [];
    return names.some((name) => !/^(layout$|error$|errors\/|pages\/)/.test(name));
  }

  /** Looks for the views that routes name, once all instances have theirs. */
  checkRoutes({ expectedViews }: Router, { report, warn }: Problems): void {
    for (const { scope, name, path, inFile } of expectedViews) {
      if (!scope.served || this.has(scope, name)) continue;
      const colon = name.indexOf(':');
      try {
        this.setOf(colon === -1 ? scope : scope.reach(name.slice(0, colon))).find(
          name.slice(colon + 1),
        );
      } catch (error) {
        const message = `${inFile ?? `"${scope.name}"`} has no view for the route ${path}. ${(error as Error).message}`;
        (inFile ? report : warn)(
          'MX_VIEW_NOT_FOUND',
          message,
          'Correct the name, or add the view.',
        );
      }
    }
  }

  render(ctx: RunningContext, view: ViewResult, asPage: boolean): MaybePromise<string> {
    if (!this.#tracer.enabled) return this.#render(ctx, view, asPage);
    const name = view.name.includes(':') ? view.name : `${ctx.scope.name}:${view.name}`;
    const attributes = { 'maxiter.view': name, 'maxiter.cached': view.recording !== undefined };
    return this.#tracer.span(`render ${name}`, { attributes }, () =>
      this.#render(ctx, view, asPage),
    );
  }

  /** Renders all of a view that is the same for each request. */
  async record(ctx: RunningContext, view: View, asPage: boolean): Promise<RecordedView> {
    ctx.scope = view.scope ?? ctx.scope;
    const host = new RecordingHost(ctx, this.#sets);
    const found = this.#find(ctx, view.name);
    const recording = await new Rendering(host, this.#page(ctx, asPage)).record(found, view.data);
    return { ...(recording as Recording<Gap>), standIn: host.standIn };
  }

  #render(ctx: RunningContext, view: ViewResult, asPage: boolean): MaybePromise<string> {
    const rendering = new Rendering(new ViewHost(ctx, this.#sets), this.#page(ctx, asPage));
    const recorded = view.recording as RecordedView | undefined;
    if (!recorded) return rendering.run(this.#find(ctx, view.name), view.data);

    const [root] = ctx.exchange.router.scopes;
    const text = rendering.replay(recorded, ({ action, input, options }) =>
      embed(ctx, root!.find(action), input, options, escapeHtml),
    );
    return andThen(text, (page) => page.replaceAll(recorded.standIn, () => ctx.exchange.nonce));
  }

  #find(ctx: RunningContext, name: string) {
    const colon = name.indexOf(':');
    if (colon !== -1) ctx.scope = ctx.scope.reach(name.slice(0, colon));
    return this.#sets.get(ctx.scope)!.find(colon === -1 ? name : name.slice(colon + 1));
  }

  #page(ctx: RunningContext, asPage: boolean): ViewSet<Owner> | undefined {
    return asPage ? this.#sets.get(ctx.scope.router.scopes[0]!) : undefined;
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
  const sources = [
    ...node.absent.map(({ definition }) => [node, definition.whenAbsent?.helpers] as const),
    ...[...node.neighbours, node].map((owner) => [owner, owner.definition.helpers] as const),
  ];
  const entries = sources.flatMap(([owner, helpers = {}]) =>
    Object.entries(helpers).map(([name, helper]): [string, Helper] => {
      if (typeof helper.prototype?.handle !== 'function') return [name, helper as Helper];
      const supply = injector.own(owner, helper as Class, node).supplier<{ handle: Helper }>();
      return [name, (ctx, ...args) => supply(ctx).handle(ctx, ...args)];
    }),
  );
  return Object.fromEntries(entries);
}
