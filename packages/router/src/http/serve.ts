import { contexts } from '../current-context.ts';
import type { ErrorOptions } from '../decorators.ts';
import type { Exchange } from '../exchange.ts';
import { HttpError, NotFoundError } from '../http-errors.ts';
import { gatherInput } from '../input/gather-input.ts';
import { andThen, isPromise, type MaybePromise } from '../maybe-promise.ts';
import { type Step, throughApp } from '../middleware.ts';
import { discard } from '../result-streams.ts';
import { RunningContext } from '../running-context.ts';
import type { Scope } from '../scope.ts';
import { type Answer, prepare, send } from './answer.ts';
import { applyPreflight } from './cors.ts';
import { errorAnswer, STALE } from './error-answer.ts';

/** Answers one HTTP request, whether it has an action or not. */
export function serve(exchange: Exchange): void {
  const { route, request, router } = exchange;
  router.origins.noteProxy(exchange);
  if (request.method === 'OPTIONS' && answerOptions(exchange)) return;
  if (!route?.path.matched(request.params)) {
    exchange.route = undefined;
    return serveUnmatched(exchange);
  }
  const { action } = route;
  const ctx = new RunningContext(exchange, action.scope, action.name);
  contexts.run(ctx, finish, ctx, runRoute, action.scope, action.holder);
}

/** Answers an error that came up before the action could start, or before a stream's first byte. */
export function serveError(exchange: Exchange, error: unknown): void {
  const { route, request, router, answeredBy } = exchange;
  const { scope, holder } = route?.action ?? router.table.areaOf(request.url);
  if (answeredBy) {
    const reply = exchange.reply!;
    exchange.answeredBy = undefined;
    for (const name in reply.getHeaders()) if (STALE.test(name)) reply.removeHeader(name);
  }
  const ctx =
    answeredBy?.restart(scope) ??
    new RunningContext(exchange, scope, route?.action.name ?? `${scope.name}:unmatched`);
  contexts.run(ctx, finish, ctx, () => Promise.reject(error), scope, holder);
}

function runRoute(ctx: RunningContext): unknown {
  const route = ctx.exchange.route!;
  gatherInput(ctx, route);
  const { upload } = ctx.exchange;
  return upload ? upload.run(ctx) : route.action.fromOutside(ctx);
}

/** The app's middleware still runs, so that the error page knows its user and locale. */
function serveUnmatched(exchange: Exchange): void {
  const { request, router } = exchange;
  const { scope, holder } = router.table.areaOf(request.url);
  const refuse = () => {
    const allow = router.table.methodsOf(request.url).join(', ');
    if (!allow) throw new NotFoundError();
    throw new HttpError(405, `This address takes ${allow}.`, { headers: { allow } });
  };
  const ctx = new RunningContext(exchange, scope, `${scope.name}:unmatched`);
  contexts.run(ctx, finish, ctx, throughApp(scope, refuse), scope, holder);
}

/** A preflight carries no credentials, so it meets no guard. */
function answerOptions(exchange: Exchange): boolean {
  const { request, router, route } = exchange;
  const asked = request.headers['access-control-request-method'];
  const methods = router.table.methodsOf(request.url);
  if (methods.length === 0 || (route && !asked)) return false;

  const cors = asked && router.table.match(asked, request.url)?.route.action.scope.cors;
  if (cors) applyPreflight(cors, exchange.reply!, asked);
  const ctx = new RunningContext(exchange, router.table.areaOf(request.url).scope, 'options');
  send({ ctx, status: 204, headers: { allow: methods.join(', ') } });
  return true;
}

/** Takes a request from its first step to its answer, within the time limit. */
function finish(
  ctx: RunningContext,
  run: Step,
  home: Scope,
  holder: ErrorOptions | undefined,
): void {
  const exchange = ctx.exchange.hold();
  let answer: MaybePromise<Answer>;
  try {
    answer = andThen(run(ctx), (result) => prepare(ctx, result, home));
    if (!isPromise(answer)) return conclude(answer);
  } catch (error) {
    answer = Promise.reject(error);
  }

  const { route, router } = exchange;
  const timeoutMs = route?.action.options.timeoutMs ?? router.http.timeoutMs ?? 30_000;
  const timer =
    timeoutMs > 0 ? setTimeout(giveUp, timeoutMs, ctx, timeoutMs, home, holder) : undefined;
  if (exchange.upload) exchange.upload.timer = timer;
  const done = (ready: Answer | undefined) => {
    clearTimeout(timer);
    if (ready) conclude(ready);
    else void exchange.release();
  };
  void answer.then(done, async (error: unknown) => {
    done(exchange.timedOut ? undefined : await errorAnswer(ctx, error, home, holder));
  });
}

function conclude(answer: Answer): void {
  const { exchange } = answer.ctx;
  if (exchange.timedOut) discard(answer.body);
  else sendOrDrop(answer);
  void exchange.release();
}

function giveUp(ctx: RunningContext, timeoutMs: number, home: Scope, holder?: ErrorOptions): void {
  const { exchange } = ctx;
  // It starts anew when the upload is whole.
  if (exchange.upload?.isReading) return;
  const error = new HttpError(503, `The request took longer than ${timeoutMs} ms.`);
  exchange.timeOut(error);
  // An error page may well wait for the very thing that hung.
  const lastResort = setTimeout(sendOrDrop, 1000, { ctx: ctx.restart(home), status: 503 });
  void errorAnswer(ctx, error, home, holder).then((answer) => {
    clearTimeout(lastResort);
    sendOrDrop(answer);
  });
}

function sendOrDrop(answer: Answer): void {
  const { ctx } = answer;
  try {
    send(answer);
  } catch (err) {
    const { router, reply } = ctx.exchange;
    router.options.log(
      'error',
      { err, requestId: ctx.requestId },
      `The answer of "${ctx.action}" cannot be sent`,
    );
    discard(answer.body);
    if (reply!.raw.headersSent) reply!.raw.destroy();
    else reply!.hijack().raw.writeHead(500, 'Internal Server Error').end();
  }
}
