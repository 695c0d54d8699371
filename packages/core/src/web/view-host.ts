import type { UrlOptions } from '@maxiter/router';
import {
  buildUrl,
  embed,
  formTarget,
  type RunningContext,
  type Scope,
} from '@maxiter/router/internal';
import type { EmbedOptions, FormTarget, Host, ViewSet } from '@maxiter/template';
import { escapeHtml, Head } from '@maxiter/template/internal';
import type { TreeNode } from '../modules/tree-node.ts';

/** Whose view a file is. One of the app's overrides may also name whatever the app can. */
export interface Owner {
  node: TreeNode;
  scope: Scope;
  override: boolean;
}

/** Joins a running view to the router. */
export class ViewHost implements Host<Owner> {
  readonly context: RunningContext;
  readonly #sets: Map<Scope, ViewSet<Owner>>;

  constructor(context: RunningContext, sets: Map<Scope, ViewSet<Owner>>) {
    this.context = context;
    this.#sets = sets;
  }

  get head(): Head {
    this.context.watch?.touch();
    let ctx = this.context;
    while (ctx.parent && !ctx.page) ctx = ctx.parent;
    return (ctx.page ??= new Head()) as Head;
  }

  get isFragment(): boolean {
    return this.context.parent !== undefined && this.context.page === undefined;
  }

  position(): number[] {
    const position: number[] = [];
    for (let ctx = this.context; ctx.parent; ctx = ctx.parent) position.unshift(ctx.sequence);
    return position;
  }

  nonce(): string {
    this.context.watch?.touch();
    return this.context.exchange.nonce;
  }

  locale(): string | undefined {
    return this.context.locale;
  }

  basePath(): string {
    const { exchange, absoluteUrls } = this.context;
    const { origins } = exchange.router;
    return absoluteUrls ? origins.publicUrl() : origins.basePath(exchange);
  }

  embed(
    owner: Owner,
    name: string,
    input?: object,
    options?: EmbedOptions,
  ): string | Promise<string | object> {
    return embed(this.context, scopeFor(owner, name).find(name), input, options, escapeHtml);
  }

  url(owner: Owner, name: string, params?: object, options?: UrlOptions): string {
    return buildUrl(this.context, scopeFor(owner, name), name, params, options);
  }

  form(owner: Owner, name: string, params?: object, id?: string): FormTarget {
    return formTarget(this.context, scopeFor(owner, name).find(name), params, id);
  }

  views(owner: Owner, instance: string): ViewSet<Owner> {
    return this.#sets.get(scopeFor(owner, `${instance}:`).reach(instance))!;
  }
}

export function scopeFor({ node, scope, override }: Owner, name: string): Scope {
  if (!override || !name.includes(':')) return scope;
  const instance = name.slice(0, name.indexOf(':'));
  // The app wrote this file, so where both know a name, the app's meaning counts.
  const [app] = scope.router.scopes;
  return node.root.named(instance) ? app! : scope;
}
