import type { Context, HttpError, User } from '@maxiter/router';
import type { Router } from '@maxiter/router/internal';
import { Html } from '@maxiter/template';
import { type ResultStore, serveFrom } from './web/result-cache.ts';

/** Methods that core calls on a long-lived provider that has them. */
export interface Hooks {
  /** Runs once, after everything that it injects has started. */
  onBoot?(): unknown;
  /** Runs once, before anything that it injects stops. */
  onShutdown?(): unknown;
  /** Asked by `/readyz`. A string says why the app is not ready, and anybody may read it. */
  checkReady?(): string | undefined | Promise<string | undefined>;
  /** Hidden fields for a form that a view is printing, such as a CSRF token. Names begin with `_`. */
  formFields?(ctx: Context): Record<string, string> | undefined;
  /** Where an embed with a `cache` option is kept. The first provider that gives a store wins. */
  embedStore?(options: unknown, ctx: Context): ResultStore | undefined;
  /** Changes the markup of each embed. `ctx` is that of its sub-request. */
  wrapEmbed?(markup: Html, ctx: Context): Html;
  /** Rewords an error before a client sees it. A schema's issues are the error's `cause`. */
  translateError?(error: HttpError, ctx: Context): HttpError;
  /** The user that `call --as` names, if this provider knows one. */
  findCaller?(name: string): User | undefined | Promise<User | undefined>;
}

/** Joins a provider's hooks to the router. One that no provider has costs a request nothing. */
export function attachHooks(hooks: Hooks, router: Router): void {
  const { cacheEmbed, wrapEmbed, translateError } = router;
  if (hooks.formFields) router.formFields.push((ctx) => hooks.formFields!(ctx));
  if (hooks.embedStore) {
    router.cacheEmbed = (ctx, options) => {
      cacheEmbed?.(ctx, options);
      const store = ctx.around ? undefined : hooks.embedStore!(options, ctx);
      if (store) serveFrom(ctx, store);
    };
  }
  if (hooks.wrapEmbed) {
    router.wrapEmbed = (markup, ctx) =>
      String(hooks.wrapEmbed!(new Html(wrapEmbed?.(markup, ctx) ?? markup), ctx));
  }
  if (hooks.translateError) {
    router.translateError = (error, ctx) =>
      hooks.translateError!(translateError?.(error, ctx) ?? error, ctx);
  }
}
