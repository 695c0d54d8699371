import { hash } from 'node:crypto';
import { pipeline, type Readable, Transform } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import { discard, tend, toStream } from '../result-streams.ts';
import { toJson } from '../json-text.ts';
import { renderView } from '../result-text.ts';
import { EventStream, FileResult, isData, Redirect, View } from '../results.ts';
import type { HeaderValues, RunningContext } from '../running-context.ts';
import type { Scope } from '../scope.ts';
import { Answered, HTML, JSON_TYPE, statusOf, TEXT } from '../sub-request.ts';
import { prefersJson } from './accept.ts';
import { applyCors } from './cors.ts';
import { openEventStream } from './event-stream.ts';
import { isKnown } from './ranges.ts';
import { responseAnswer } from './response.ts';
import { bytesAnswer, fileAnswer } from './send-file.ts';
import { addVary } from './vary.ts';

/** A result, ready for the wire. */
export interface Answer {
  /** Whose headers go with it. */
  ctx: RunningContext;
  status: number;
  type?: string;
  body?: string | Uint8Array | Readable;
  headers?: HeaderValues;
  /** Whether Accept chose the format. */
  negotiated?: boolean;
}

/** `scope` is whose names count from here on, as in a stream that calls `ctx.url`. */
export function prepare(ctx: RunningContext, result: unknown, scope: Scope): MaybePromise<Answer> {
  ctx.scope = scope;
  ctx.exchange.answering = true;
  const value = Answered.adopt(result, ctx);
  const status = statusOf(ctx, value);
  if (value instanceof Error) throw value;
  if (isData(value)) return { ctx, status, type: JSON_TYPE, body: toJson(value) };
  if (typeof value === 'string') return { ctx, status, type: TEXT, body: value };
  if (value === undefined) return { ctx, status };
  if (value instanceof View) return viewAnswer(ctx, value, status);
  if (value instanceof Redirect)
    return { ctx, status, headers: { location: underBase(ctx, value) } };
  if (value instanceof Response) return responseAnswer(ctx, value);
  if (value instanceof EventStream) return openEventStream(ctx, value);
  if (value instanceof FileResult) return fileAnswer(ctx, value);
  if (value instanceof Blob) return fileAnswer(ctx, new FileResult(value, {}));
  if (value instanceof Uint8Array) return bytesAnswer(ctx, value, 'application/octet-stream', {});
  const body = toStream(value);
  tend(ctx, body);
  return { ctx, status, type: 'application/octet-stream', body };
}

/** Lets `redirect('/login')` work under a sub-folder as it does at the root. */
function underBase({ exchange }: RunningContext, { location }: Redirect): string {
  const base = exchange.router.origins.basePath(exchange);
  const under = location.startsWith(base) && /^([/?#]|$)/.test(location.slice(base.length));
  return under || !location.startsWith('/') ? location : base + location;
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
  if (exchange.answeredBy || reply.sent) return discard(body);
  exchange.answeredBy = ctx;
  // As in Fastify, onSend hooks hear of an answer though its client has left.
  if (reply.raw.destroyed) {
    exchange.clientLeft();
    if (typeof body === 'object') body = void discard(body);
  }

  router.security.apply(reply);
  if ((ctx.headers?.['content-type'] ?? type) === HTML)
    router.security.applyToPage(reply, exchange);
  if (type) reply.header('content-type', type);
  if (headers) addHeaders(reply, headers);
  if (ctx.headers) addHeaders(reply, ctx.headers);
  // The action has given the length of the whole.
  if (status === 206 && headers?.['content-length'])
    reply.header('content-length', headers['content-length']);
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
  } else if (status === 205) {
    discard(body);
    body = undefined;
  } else if (typeof body === 'object' && !(body instanceof Uint8Array)) {
    const length = reply.getHeader('content-length');
    if (length !== undefined) body = counted(body, Number(length));
    body = watch(ctx, body);
  }
  reply.code(status).send(body);
}

/** Fastify adds to Set-Cookie by itself. */
function addHeaders(reply: FastifyReply, headers: HeaderValues): void {
  for (const name in headers) {
    if (name === 'vary') addVary(reply, headers[name]!);
    else reply.header(name, headers[name]);
  }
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
  return isKnown(request.headers, tag);
}

/** A client would wait for bytes that are missing, and take further ones for the next answer. */
function counted(body: Readable, length: number): Readable {
  let sent = 0;
  const mismatch = () =>
    new Error(
      `The stream has ${sent > length ? 'more' : 'fewer'} bytes than its Content-Length of ${length}.`,
    );
  const counter = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      sent += chunk.length;
      done(sent > length ? mismatch() : null, chunk);
    },
    flush: (done) => done(sent < length ? mismatch() : null),
  });
  return pipeline(body, counter, () => {});
}

/** The responses whose stream failed after their status was sent. */
export const brokenOff = new WeakSet<object>();

/** Fastify pipes with back-pressure, and ends the source when the client leaves. */
function watch(ctx: RunningContext, body: Readable): Readable | undefined {
  const { exchange } = ctx;
  if (exchange.request.method === 'HEAD') return void discard(body);
  return body.once('error', (err) => {
    if (!exchange.reply!.raw.headersSent || exchange.signal.aborted) return;
    brokenOff.add(exchange.reply!.raw);
    const fields = { err, requestId: ctx.requestId };
    exchange.router.options.log('error', fields, `The stream of "${ctx.action}" failed midway`);
  });
}
