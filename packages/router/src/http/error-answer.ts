import { STATUS_CODES } from 'node:http';
import { contexts } from '../current-context.ts';
import type { ErrorOptions } from '../decorators.ts';
import type { Exchange } from '../exchange.ts';
import { HttpError, ValidationError } from '../http-errors.ts';
import { View } from '../results.ts';
import type { RunningContext } from '../running-context.ts';
import type { Scope } from '../scope.ts';
import { HTML } from '../sub-request.ts';
import { showsHtml } from './accept.ts';
import { type Answer, prepare } from './answer.ts';
import { debugPage, errorPage, type Problem } from './error-pages.ts';
import { numberedAsSent, showFormAgain } from './forms.ts';
import { joinVary } from './vary.ts';

/** Headers that described the answer that failed. */
export const STALE = /^(content-|etag$|last-modified$|cache-control$|expires$|location$)/;

/**
 * The answer to an error: the form again, an `onError` result, a view, or the built-in page or
 * JSON. `home` and `holder` say whose error settings come first. Never rejects.
 */
export async function errorAnswer(
  failed: RunningContext,
  thrown: unknown,
  home: Scope,
  holder: ErrorOptions | undefined,
): Promise<Answer> {
  const { exchange } = failed;
  const policies = [{ ...holder, owner: home }, ...home.errors];
  const format = policies.find((each) => each.errorFormat)?.errorFormat;
  const asPage = format ? format === 'html' : showsHtml(exchange.request.headers);
  let error = logged(failed, thrown);
  exchange.answering = true;
  if (error instanceof HttpError && error.status !== 500 && exchange.router.translateError) {
    try {
      error = exchange.router.translateError(error, failed);
    } catch (next) {
      logged(failed, next);
    }
  }
  if (error instanceof ValidationError) error = numberedAsSent(error, failed.input);

  const fresh = (scope: Scope) => {
    const ctx = failed.restart(scope);
    const kept = Object.entries(failed.headers ?? {}).filter(
      ([name, value]) =>
        !STALE.test(name) || (name === 'cache-control' && /no-store/i.test(String(value))),
    );
    ctx.headers = Object.fromEntries(kept);
    for (const [name, value] of Object.entries(
      (error instanceof HttpError && error.headers) || {},
    )) {
      const key = name.toLowerCase();
      const earlier = /^(vary|set-cookie)$/.test(key) && ctx.headers[key];
      ctx.headers[key] = earlier
        ? key === 'vary'
          ? joinVary(earlier, value)
          : [earlier, value].flat()
        : value;
    }
    ctx.status = statusOf(error);
    return ctx;
  };
  const attempt = async (ctx: RunningContext, run: () => unknown) =>
    contexts.run(ctx, async () => {
      const { scope } = ctx;
      const result = await run();
      return result === undefined ? undefined : prepare(ctx, result, scope);
    });

  if (
    asPage &&
    error instanceof HttpError &&
    (error instanceof ValidationError || error.showForm)
  ) {
    const form = await showFormAgain(exchange, error).catch(
      (next) => void (error = logged(failed, next)),
    );
    if (form) {
      const cookies = [
        failed.headers?.['set-cookie'] ?? [],
        form.ctx.headers?.['set-cookie'] ?? [],
      ].flat();
      if (cookies.length > 0) form.ctx.headers = { ...form.ctx.headers, 'set-cookie': cookies };
      return form;
    }
  }
  for (const { onError, owner } of policies) {
    if (!onError) continue;
    const ctx = fresh(owner);
    const answer = await attempt(ctx, () => onError(error, ctx)).catch((next: unknown) => {
      if (next !== error) error = logged(failed, next);
    });
    if (answer) return answer;
  }

  const problem = describe(error, exchange);
  const debug =
    problem.status >= 500 && showsCause(exchange) && (problem.status === 500 || !!error.cause);
  if (asPage && !debug) {
    const view = errorView(home, problem);
    const ctx = view && fresh(view.scope!);
    const answer = ctx && (await attempt(ctx, () => view).catch((next) => void logged(ctx, next)));
    if (answer) return { ...answer, negotiated: !format };
  }

  const ctx = fresh(home);
  const chain = chainOf(failed, error);
  const base = { ctx, status: problem.status, negotiated: !format };
  if (asPage) {
    const body = debug
      ? debugPage(problem, error, chain, exchange.nonce)
      : errorPage(problem, exchange.nonce);
    return { ...base, type: HTML, body };
  }
  const cause = debug && { detail: error.message, stack: error.stack?.split('\n'), chain };
  const body = JSON.stringify({ type: 'about:blank', ...problem, ...cause });
  return { ...base, type: 'application/problem+json; charset=utf-8', body };
}

const statusOf = (error: Error) =>
  error instanceof HttpError && error.status >= 400 && error.status < 600 ? error.status : 500;

function describe(error: Error, { request }: Exchange): Problem {
  const status = statusOf(error);
  return {
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail: status === 500 ? undefined : error.message,
    errors: error instanceof ValidationError ? error.errors : undefined,
    requestId: request.id,
  };
}

/** The nearest `errors/404` or `error` view, from the instance outward. */
function errorView(home: Scope, problem: Problem): View | undefined {
  const { renderer } = home.router.options;
  for (let scope: Scope | undefined = home; scope; scope = scope.parent) {
    const name = [`errors/${problem.status}`, 'error'].find((each) => renderer?.has(scope!, each));
    if (name) return new View(name, problem, scope);
  }
  return undefined;
}

function showsCause({ router, request }: Exchange): boolean {
  const { debug } = router.options;
  if (debug !== 'local') return debug === 'all';
  // A proxy on this machine makes every client look local.
  const { forwarded, via, 'x-forwarded-for': forwardedFor, 'x-real-ip': realIp } = request.headers;
  const local = /^(::1$|(::ffff:)?127\.)/.test(request.socket.remoteAddress ?? '');
  const named = /^(localhost|.*\.localhost|127\.[\d.]+|\[::1\])(:\d+)?$/.test(
    request.headers.host ?? '',
  );
  return local && named && !(forwarded ?? via ?? forwardedFor ?? realIp);
}

function chainOf(ctx: RunningContext, error: Error): string[] {
  const { failure } = ctx.exchange;
  const matches = failure && (failure.error === error || failure.error === error.cause);
  return matches ? failure.chain : ctx.chain;
}

function logged(ctx: RunningContext, thrown: unknown): Error {
  const error =
    thrown instanceof Error
      ? thrown
      : new Error('A value that is no Error was thrown.', { cause: thrown });
  const { reply, router, request } = ctx.exchange;
  const clientLeft = reply?.raw.destroyed && error.name === 'AbortError';
  if (statusOf(error) >= 500 && !clientLeft) {
    const fields = { err: error, chain: chainOf(ctx, error), requestId: request.id };
    router.options.log('error', fields, `"${ctx.action}" failed`);
  }
  return error;
}
