import type { Action } from './action.ts';
import type { CallResult } from './context.ts';
import { contexts } from './current-context.ts';
import { joinVary } from './http/vary.ts';
import { MaxiterError } from './maxiter-error.ts';
import type { MaybePromise } from './maybe-promise.ts';
import { tend } from './result-streams.ts';
import { textOf } from './result-text.ts';
import { isData, Redirect, View } from './results.ts';
import { RunningContext } from './running-context.ts';
import type { Fields } from './schema/values.ts';
import type { Scope } from './scope.ts';

/** A context below another, within the limit on nesting. */
export function descend(parent: RunningContext, scope: Scope, name: string): RunningContext {
  const { maxDepth } = parent.exchange.router;
  if (parent.depth < maxDepth) return new RunningContext(parent.exchange, scope, name, parent);
  throw new MaxiterError(
    'MX_SUB_REQUEST_DEPTH',
    `Sub-requests nest deeper than ${maxDepth} levels: ${[...parent.chain, name].join(' → ')}. End the recursion, or raise subRequests.depth.`,
  );
}

/** The context of one more sub-request, within the limit on their number. */
export function subRequest(parent: RunningContext, action: Action, input: unknown): RunningContext {
  const { exchange } = parent;
  const { maxSubRequests } = exchange.router;
  if (exchange.endless && parent.depth === 0) exchange.subRequests = 0;
  if (++exchange.subRequests > maxSubRequests) {
    throw new MaxiterError(
      'MX_SUB_REQUEST_COUNT',
      `One request made more than ${maxSubRequests} sub-requests: ${[...parent.chain, action.name].join(' → ')}. Fetch lists in one, or raise subRequests.count.`,
    );
  }
  const ctx = descend(parent, action.scope, action.name);
  ctx.input = inputFor(action, input);
  return ctx;
}

/** Without a schema, an action is given the parameters of its paths and nothing else. */
export function inputFor(action: Action, given: unknown = {}): Fields {
  if (action.input) return given as Fields;
  const input: Fields = {};
  for (const { path } of action.declaredRoutes) {
    for (const { name } of path.params) {
      const value: unknown = Reflect.get(Object(given), name);
      if (value !== undefined) input[name] = String(value);
    }
  }
  return input;
}

/** Notes where an error began, for the log and the development error page. */
export function noteFailure(ctx: RunningContext, error: unknown): void {
  const { exchange } = ctx;
  if (!exchange.failure || exchange.failure.error !== error) {
    exchange.failure = { error, chain: ctx.chain };
  }
}

export function call(parent: RunningContext, action: Action, input: unknown): Promise<CallResult> {
  const ctx = subRequest(parent, action, input);
  const entry = action.entryFor(parent);
  return ctx.exchange.router.observed(ctx, 'call', () => answer(ctx, entry));
}

/** Runs an action in its context, and gives its result in the form that callers see. */
export async function answer(ctx: RunningContext, run: Action['fromInside']): Promise<Answered> {
  const { exchange, scope } = ctx;
  exchange.hold();
  try {
    const value = Answered.adopt(await contexts.run(ctx, run, ctx), ctx);
    ctx.scope = scope;
    if (value instanceof View) {
      return new Answered(ctx, value, value.asJson ? await value.asJson() : value.data);
    }
    if (isData(value) || typeof value !== 'object') return new Answered(ctx, value, value);
    tend(ctx, value);
    return new Answered(ctx, value, value instanceof Iterator ? value : undefined);
  } catch (error) {
    noteFailure(ctx, error);
    throw error;
  } finally {
    void exchange.release();
  }
}

export function statusOf(ctx: RunningContext, value: unknown): number {
  if (value instanceof Redirect) {
    const own = [301, 302, 303, 307, 308].find((each) => each === ctx.status);
    return value.status ?? own ?? (/^(GET|HEAD)$/.test(ctx.request.method) ? 302 : 303);
  }
  if (value === undefined) return ctx.status ?? 204;
  return !isData(value) && value instanceof Response ? value.status : (ctx.status ?? 200);
}

/** Marks what the `html` tag of the views gives. */
const MARKUP = Symbol.for('maxiter.html');
export const HTML = 'text/html; charset=utf-8';
export const TEXT = 'text/plain; charset=utf-8';
export const JSON_TYPE = 'application/json; charset=utf-8';

export class Answered implements CallResult {
  readonly status: number;
  readonly data: unknown;
  readonly #ctx: RunningContext;
  readonly #value: unknown;
  #text: Promise<string> | undefined;

  constructor(ctx: RunningContext, value: unknown, data: unknown) {
    this.status = statusOf(ctx, value);
    this.data = data;
    this.#ctx = ctx;
    this.#value = value;
  }

  /** Brings a result into its plain form. That of a sub-request becomes the action's own answer. */
  static adopt(value: unknown, ctx: RunningContext): unknown {
    if (typeof value !== 'object' || value === null || value.constructor === Object) return value;
    if (value instanceof ArrayBuffer) return new Uint8Array(value);
    if (MARKUP in value) {
      ctx.header('content-type', HTML);
      return String(value);
    }
    if (!(value instanceof Answered)) return value;
    const { status, headers = {}, scope } = value.#ctx;
    ctx.status ??= status;
    for (const [name, values] of Object.entries(headers)) {
      if (name !== 'set-cookie' && name !== 'vary' && ctx.headers?.[name]) continue;
      for (const each of [values].flat()) ctx.header(name, each);
    }
    const inner = value.#value;
    return inner instanceof View ? new View(inner.name, inner.data, inner.scope ?? scope) : inner;
  }

  get headers(): Headers {
    const value = this.#value;
    const headers = new Headers(value instanceof Response ? value.headers : undefined);
    const type =
      value instanceof View ? HTML : typeof value === 'string' ? TEXT : isData(value) && JSON_TYPE;
    if (type) headers.set('content-type', type);
    if (value instanceof Redirect) headers.set('location', value.location);
    for (const [name, values] of Object.entries(this.#ctx.headers ?? {})) {
      if (name === 'vary') headers.set(name, joinVary(headers.get(name), values));
      else if (typeof values === 'string') headers.set(name, values);
      else for (const each of values) headers.append(name, each);
    }
    return headers;
  }

  text(): Promise<string> {
    const read = (): MaybePromise<string> => textOf(this.#ctx, this.#value);
    return (this.#text ??= new Promise((resolve) => resolve(contexts.run(this.#ctx, read))));
  }
}
