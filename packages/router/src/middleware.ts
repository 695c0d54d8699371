import type { Context } from './context.ts';
import { isPromise } from './maybe-promise.ts';
import type { RunningContext } from './running-context.ts';
import type { Scope } from './scope.ts';

/** Runs the rest of the chain and gives its result. */
export type Next = () => Promise<unknown>;
export type MiddlewareFunction = (ctx: Context, next: Next) => unknown;
export type MiddlewareClass = new (...args: never[]) => { handle: MiddlewareFunction };
/** Runs around an action: returns what `next()` gives, a result of its own, or throws. */
export type Middleware = MiddlewareFunction | MiddlewareClass;

/** What a guard adds to the OpenAPI operations that it covers: its `openapi` property. */
export interface GuardDescription {
  /** OpenAPI security schemes by name, any one of which lets a request in. */
  schemes?: Record<string, object>;
  scopes?: readonly string[];
  /** What each status that it refuses with means. */
  refusals?: Record<number, string>;
}

/** Turns an error into a result. Returning nothing passes it to the next handler outward. */
export type ErrorHandler = (error: Error, ctx: Context) => unknown;

/** A middleware in its place. */
export interface Link {
  readonly source: Middleware;
  readonly run: MiddlewareFunction;
  /** The function, or the object of the class. */
  readonly holder: (ctx: Context) => object;
  /** Whoever attached it. It sees names as they do, whichever action it covers. */
  readonly owner: Scope;
}

export type Step = (ctx: RunningContext) => unknown;

export const isMiddlewareClass = (middleware: Middleware): middleware is MiddlewareClass =>
  typeof middleware.prototype?.handle === 'function' ||
  /^class\b/.test(Function.prototype.toString.call(middleware));

export function compose(links: readonly Link[], last: Step, scope: Scope): Step {
  const crossesScopes = links.some(({ owner }) => owner !== scope);
  return links.reduceRight<Step>(
    (inner, { run, owner }) =>
      (ctx) => {
        let downstream: Promise<unknown> | undefined;
        ctx.scope = owner;
        const result = run(ctx, () => {
          downstream = attempt(inner, ctx);
          if (crossesScopes) downstream = downstream.finally(() => (ctx.scope = owner));
          // A middleware may do other things before it looks at this, or never look.
          downstream.catch(() => {});
          return downstream;
        });
        if (result === downstream) return result;
        // One that only awaits next() means to pass its result on.
        const orDownstream = (value: unknown) => (value === undefined ? downstream : value);
        return isPromise(result) ? result.then(orDownstream) : orDownstream(result);
      },
    last,
  );
}

/** Puts the app's own middleware around a step. */
export function throughApp(scope: Scope, step: Step): Step {
  const admit: Step = (ctx) => {
    if (!ctx.parent) ctx.exchange.admitted = true;
    return step(ctx);
  };
  return compose(scope.outerLinks, admit, scope);
}

function attempt(step: Step, ctx: RunningContext): Promise<unknown> {
  try {
    return Promise.resolve(step(ctx));
  } catch (error) {
    return Promise.reject(error);
  }
}
