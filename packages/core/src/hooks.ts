import { type Context, HttpError, type User } from '@maxiter/router';
import { isFields, type Router } from '@maxiter/router/internal';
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

type Name = 'formFields' | 'embedStore' | 'wrapEmbed' | 'translateError';

/** What each gives. */
const FITS: Record<Name, (result: unknown) => boolean> = {
  formFields: (fields) =>
    isFields(fields) && Object.keys(fields).every((name) => name.startsWith('_')),
  embedStore: (store) => typeof store === 'function',
  wrapEmbed: (markup) => markup instanceof Html,
  translateError: (error) => error instanceof HttpError,
};

/**
 * A service may have a method of such a name for its own ends. One that takes `ctx` is a hook, and
 * any other only if it gives what the hook gives.
 */
function hookOf<Own extends Name>(hooks: Hooks, name: Own, notAHook: (name: Name) => void) {
  const method: unknown = hooks[name];
  if (typeof method !== 'function') return undefined;
  const call = method.bind(hooks) as (
    ...args: unknown[]
  ) => ReturnType<NonNullable<Hooks[Own]>> | undefined;
  if (/^[^()]*\([^()]*(?<![a-z])_?(ctx|context)\s*\)/.test(String(method))) return call;
  let isHook: boolean | undefined;
  let hasWarned = false;
  return (...args: unknown[]) => {
    if (isHook !== undefined) return isHook ? call(...args) : undefined;
    try {
      const result = call(...args);
      // Nothing is what any method may give.
      if (result !== undefined) isHook = FITS[name](result);
      if (isHook !== false) return result;
      if (result instanceof Promise) result.catch(() => {});
    } catch (error) {
      // It may have been called with what it does not take.
      if (!(error instanceof TypeError)) throw error;
    }
    if (!hasWarned) notAHook(name);
    hasWarned = true;
    return undefined;
  };
}

/** Joins a provider's hooks to the router. One that no provider has costs a request nothing. */
export function attachHooks(hooks: Hooks, title: string, router: Router): void {
  const notAHook = (name: Name) =>
    router.options.log(
      'warn',
      { code: 'MX_HOOK_IGNORED' },
      `${name}() of ${title} has the name of a hook, but does not act as one, and is passed over. Rename it; or, if it is a hook, name its last parameter ctx.`,
    );
  const formFields = hookOf(hooks, 'formFields', notAHook);
  const embedStore = hookOf(hooks, 'embedStore', notAHook);
  const wrap = hookOf(hooks, 'wrapEmbed', notAHook);
  const translate = hookOf(hooks, 'translateError', notAHook);

  const { cacheEmbed, wrapEmbed, translateError } = router;
  if (formFields) router.formFields.push(formFields);
  if (embedStore) {
    router.cacheEmbed = (ctx, options) => {
      cacheEmbed?.(ctx, options);
      const store = ctx.around ? undefined : embedStore(options, ctx);
      if (store) serveFrom(ctx, store);
    };
  }
  if (wrap) {
    router.wrapEmbed = (markup, ctx) => {
      const inner = new Html(wrapEmbed?.(markup, ctx) ?? markup);
      return String(wrap(inner, ctx) ?? inner);
    };
  }
  if (translate) {
    router.translateError = (error, ctx) => {
      const inner = translateError?.(error, ctx) ?? error;
      return translate(inner, ctx) ?? inner;
    };
  }
}
