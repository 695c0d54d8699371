import type { Action } from './action.ts';
import { contexts } from './current-context.ts';
import { HttpError, ValidationError } from './http-errors.ts';
import { MaxiterError } from './maxiter-error.ts';
import { andThen, isPromise, type MaybePromise } from './maybe-promise.ts';
import { discard } from './result-streams.ts';
import { renderView, textOf } from './result-text.ts';
import { Redirect, View } from './results.ts';
import type { RunningContext } from './running-context.ts';
import { Answered, noteFailure, subRequest } from './sub-request.ts';

interface EmbedOptions {
  timeout?: number;
  fallback?: string;
  cache?: unknown;
}

type Escape = (text: string) => string;

/** Runs an action for a place in a page, and gives its markup: at once, if nothing is awaited. */
export function embed(
  parent: RunningContext,
  action: Action,
  input: object | undefined,
  { timeout, fallback, cache }: EmbedOptions = {},
  escape: Escape,
): MaybePromise<string> {
  if (!action.embeddable) {
    throw new MaxiterError(
      'MX_EMBED_UNSAFE',
      `"${action.name}" cannot be embedded, since showing a page must change nothing. Embed a get or action target.`,
    );
  }
  const { exchange } = parent;
  let ctx = parent;
  const fail = (cause: unknown): string => {
    // The view gave this input, not the client.
    const error =
      cause instanceof ValidationError
        ? new MaxiterError(
            'MX_EMBED_INPUT',
            `The embed of "${action.name}" failed. ${cause.message}`,
            { cause },
          )
        : cause;
    noteFailure(ctx, error);
    if (fallback === undefined) throw error;
    const level = error instanceof HttpError && error.status < 500 ? 'warn' : 'error';
    const fields = { err: error, chain: exchange.failure?.chain, requestId: parent.requestId };
    exchange.router.options.log(level, fields, `The embed of "${action.name}" failed`);
    return escape(String(fallback));
  };

  let markup: MaybePromise<string>;
  try {
    ctx = subRequest(parent, action, input);
    if (timeout !== undefined) ctx.abort = new AbortController();
    const { trace, measure, cacheEmbed } = exchange.router;
    if (cache) cacheEmbed?.(ctx, cache);
    markup =
      (trace ?? measure)
        ? exchange.router.observed(ctx, 'embed', () =>
            contexts.run(ctx, run, ctx, action, escape, fallback),
          )
        : contexts.run(ctx, run, ctx, action, escape, fallback);
  } catch (error) {
    return fail(error);
  }
  const { wrapEmbed } = exchange.router;
  if (wrapEmbed) markup = andThen(markup, (text) => wrapEmbed(text, ctx));
  if (!isPromise(markup)) return markup;

  exchange.hold();
  if (timeout !== undefined) {
    const release = () => void exchange.release();
    markup.then(release, release);
    return within(timeout, markup, ctx).catch(fail);
  }
  // One promise in place of three: a page may have many embeds.
  return markup.then(
    (text) => (void exchange.release(), text),
    (error) => (void exchange.release(), fail(error)),
  );
}

function run(
  ctx: RunningContext,
  action: Action,
  escape: Escape,
  fallback = '',
): MaybePromise<string> {
  return andThen(action.entryFor(ctx.parent!)(ctx), (result) => {
    const value = Answered.adopt(result, ctx);
    ctx.scope = action.scope;
    if (value instanceof View) return renderView(ctx, value, false);

    const response = value instanceof Response ? value : undefined;
    const status = response?.status ?? ctx.status ?? 200;
    if (status >= 300 || value instanceof Redirect) {
      discard(value);
      if (status >= 400) throw new HttpError(status);
      // A guard that sends visitors to sign in has nothing to show them here.
      return escape(String(fallback));
    }
    const type = response?.headers.get('content-type') ?? ctx.headers?.['content-type'];
    const text = textOf(ctx, value);
    return /^text\/html\b/i.test(String(type)) ? text : andThen(text, escape);
  });
}

function within(timeout: number, markup: Promise<string>, ctx: RunningContext): Promise<string> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const message = `"${ctx.action}" took longer than the embed's timeout of ${timeout} ms.`;
      const error = new MaxiterError('MX_EMBED_TIMEOUT', message);
      reject(error);
      ctx.abort?.abort(error);
    }, timeout);
    void markup.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
