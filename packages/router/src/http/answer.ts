import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import { discard, holdErrors, renderView, toJson, toStream } from '../result-text.ts';
import { EventStream, FileResult, isData, isNodeStream, Redirect, View } from '../results.ts';
import type { RunningContext } from '../running-context.ts';
import { Answered, HTML, JSON_TYPE, statusOf, TEXT } from '../sub-request.ts';
import { addVary, applyCors } from './cors.ts';
import { openEventStream } from './event-stream.ts';
import { fileAnswer } from './send-file.ts';

/** A result, ready for the wire. */
export interface Answer {
  /** Whose headers go with it. */
  ctx: RunningContext;
  status: number;
  type?: string;
  body?: string | Uint8Array | Readable | Response;
  headers?: Record<string, string>;
  /** Whether Accept chose the format. */
  negotiated?: boolean;
}

export const acceptsHtml = ({ accept = '' }: IncomingHttpHeaders) =>
  quality(accept, 'text/html') > 0 && !prefersJson(accept);

const prefersJson = (accept = '') =>
  quality(accept, 'application/json') > quality(accept, 'text/html');

function quality(accept: string, type: string): number {
  const range = accept.split(',').find((each) => each.trim().toLowerCase().startsWith(type));
  return range === undefined ? 0 : Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1);
}

export function prepare(ctx: RunningContext, result: unknown): MaybePromise<Answer> {
  const value = Answered.adopt(result, ctx);
  const status = statusOf(ctx, value);
  if (value instanceof Error) throw value;
  if (isData(value)) return { ctx, status, type: JSON_TYPE, body: toJson(value) };
  if (typeof value === 'string') return { ctx, status, type: TEXT, body: value };
  if (value === undefined) return { ctx, status };
  if (value instanceof View) return viewAnswer(ctx, value, status);
  if (value instanceof Redirect) return { ctx, status, headers: { location: value.location } };
  if (value instanceof Response) return { ctx, status, body: value };
  if (value instanceof EventStream) return openEventStream(ctx, value);
  if (value instanceof FileResult) return fileAnswer(ctx, value);
  if (value instanceof Blob) return fileAnswer(ctx, new FileResult(value, {}));
  const body = value instanceof Uint8Array ? value : toStream(value);
  holdErrors(body);
  return { ctx, status, type: 'application/octet-stream', body };
}

function viewAnswer(ctx: RunningContext, view: View, status: number): MaybePromise<Answer> {
  const negotiated = view.asJson !== undefined;
  if (view.asJson && prefersJson(ctx.request.headers.accept)) {
    return andThen(view.asJson(), (data) => ({
      ctx,
      status,
      type: JSON_TYPE,
      body: toJson(data),
      negotiated,
    }));
  }
  return andThen(renderView(ctx, view, true), (body) => ({
    ctx,
    status,
    type: HTML,
    body,
    negotiated,
  }));
}

/** Sends the first answer of an exchange, and drops any that comes too late. */
export function send(answer: Answer): void {
  const { ctx, type, headers } = answer;
  const { exchange } = ctx;
  const { router, request } = exchange;
  const reply = exchange.reply!;
  let { status, body } = answer;
  if (exchange.answered || reply.sent || reply.raw.destroyed) return discard(body);
  exchange.answered = true;

  router.security.apply(reply);
  if (type === HTML) router.security.applyToPage(reply, exchange);
  if (type) reply.header('content-type', type);
  if (headers) reply.headers(headers);
  if (ctx.headers) reply.headers(ctx.headers);
  if (answer.negotiated) addVary(reply, 'Accept');
  const cors = (exchange.route?.action.scope ?? ctx.scope).cors;
  if (cors && request.method !== 'OPTIONS') applyCors(cors, reply);
  if (router.closing) reply.header('connection', 'close');

  if (status === 200 && isFresh(answer, reply)) {
    discard(body);
    [status, body] = [304, undefined];
    // The stored page holds the nonce of the stored policy.
    reply.removeHeader('content-type').removeHeader('content-length');
    reply.removeHeader('content-security-policy');
  } else if (typeof body === 'object' && !(body instanceof Uint8Array)) {
    body = watch(ctx, body);
  }
  reply.code(status).send(body);
}

function isFresh({ ctx, type, body, headers }: Answer, reply: FastifyReply): boolean {
  const { route, router, request } = ctx.exchange;
  const setting = route?.action.options.etag ?? router.http.etag ?? 'pages';
  let tag = ctx.headers?.etag ?? headers?.etag;
  const wanted = setting === true || (setting === 'pages' && type === HTML);
  if (tag === undefined && !wanted) return false;
  if (request.method !== 'GET' && request.method !== 'HEAD') return false;
  if (tag === undefined) {
    if (typeof body !== 'string' && !(body instanceof Uint8Array)) return false;
    reply.header('etag', (tag = `W/"${hash('sha1', body, 'base64url')}"`));
  }
  const known = request.headers['if-none-match'];
  const bare = (text: string) => text.trim().replace(/^W\//, '');
  return (
    known === '*' ||
    (known
      ?.split(',')
      .map(bare)
      .includes(bare(String(tag))) ??
      false)
  );
}

/** Fastify pipes with back-pressure, and ends the source when the client leaves. */
function watch(ctx: RunningContext, body: Readable | Response): Readable | Response | undefined {
  const { exchange } = ctx;
  if (exchange.request.method === 'HEAD') {
    discard(body);
    return isNodeStream(body) ? undefined : new Response(null, body);
  }
  // Request-scoped objects must live for as long as the stream may use them.
  exchange.defer(() => discard(body));
  if (isNodeStream(body)) {
    body.once('error', (err) => {
      if (!exchange.reply!.raw.headersSent || exchange.signal.aborted) return;
      const fields = { err, requestId: ctx.requestId };
      exchange.router.options.log('error', fields, `The stream of "${ctx.action}" failed midway`);
    });
  }
  return body;
}
