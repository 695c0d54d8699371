import type { IncomingMessage } from 'node:http';
import { unescape } from 'node:querystring';
import Fastify, {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from 'fastify';
import type { Route } from '../action.ts';
import { Exchange } from '../exchange.ts';
import { HttpError } from '../http-errors.ts';
import { MATCHING } from '../route-table.ts';
import type { Router } from '../router.ts';
import { compress } from './compress.ts';
import { tidyForwarded } from './forwarded.ts';
import { cutOffIdleReaders } from './idle-readers.ts';
import { keptTick } from './keep-ticks-fast.ts';
import { linger } from './linger.ts';
import { receive } from './receive.ts';
import { serve, serveError } from './serve.ts';
import { keepClosingIdle, socketsOf } from './sockets.ts';

const FOREIGN = /^(content-|set-cookie$|connection$|keep-alive$|transfer-encoding$)/i;
const EXCHANGE = Symbol('exchange');
type Tagged = FastifyRequest & { [EXCHANGE]?: Exchange | null };

/** A Fastify with the router's settings and no routes yet, so that plug-ins can go first. */
export async function createFastify(router: Router): Promise<FastifyInstance> {
  await keptTick;
  const { origins, http } = router;
  const requestTimeout = http.receiveTimeoutMs ?? 300_000;
  const connectionsCheckingInterval = Math.min(requestTimeout || 5000, 5000);
  const server = Fastify({
    genReqId: () => router.nextRequestId(),
    trustProxy: origins.trusts ?? false,
    routerOptions: MATCHING,
    bodyLimit: router.limits.body || 1,
    requestTimeout,
    http: { requestTimeout, connectionsCheckingInterval },
    exposeHeadRoutes: true,
    // A request that has been accepted is answered, even while the app closes.
    return503OnClosing: false,
    forceCloseConnections: false,
    rewriteUrl:
      origins.configuredBase || router.aliases.size > 0
        ? ({ url = '/' }: IncomingMessage) => unaliased(origins.strip(url), router.aliases)
        : undefined,
    frameworkErrors: (error, request, reply) =>
      serveError(new Exchange(router, request, reply as FastifyReply), fromFastify(error)),
  });
  const sockets = socketsOf(server.server);
  if (requestTimeout)
    cutOffIdleReaders(server.server, sockets, requestTimeout, connectionsCheckingInterval);
  if (origins.trusts) {
    server.addHook('onRequest', (request, _reply, done) => {
      tidyForwarded(request.raw.headers);
      done();
    });
  }
  server.decorateRequest(EXCHANGE, null);
  server.setErrorHandler(errorHandlerOf(router));

  let sweeper: NodeJS.Timeout | undefined;
  server.addHook('preClose', async () => {
    router.closing = true;
    for (const stop of router.eventStreams) stop();
    sweeper = keepClosingIdle(server.server, sockets);
  });
  server.addHook('onClose', async () => clearInterval(sweeper));

  if (http.compression) {
    // For the routes of plug-ins.
    await server.register(import('@fastify/compress'), { globalDecompression: false });
  }
  return server;
}

function errorHandlerOf(router: Router) {
  return function answerError(error: FastifyError, request: Tagged, reply: FastifyReply): void {
    const exchange = (request[EXCHANGE] ??= new Exchange(
      router,
      request,
      reply,
      router.table.match(request.method, request.url)?.route,
    ));
    // After an answer has been made, the error is that of its stream or of an `onSend` hook.
    if (!exchange.answeredBy || !failedAnswers.has(exchange)) {
      failedAnswers.add(exchange);
      return serveError(exchange, fromFastify(error, exchange.answeredBy ? undefined : reply));
    }
    // The hook has spoilt the error's answer too, and Fastify's own would show its message.
    router.options.log('error', { err: error, requestId: request.id }, 'No answer could be sent');
    reply.hijack().raw.writeHead(500, { 'content-length': 0 }).end();
  };
}

const failedAnswers = new WeakSet<Exchange>();

/** The route that answered, which `_method` may have changed. */
export const routeOfRequest = (request: Tagged) => request[EXCHANGE]?.route;

/** Gives Fastify the action table. */
export function bindRoutes(router: Router, server: FastifyInstance): void {
  const exchangeOf = (request: Tagged, reply: FastifyReply, route?: Route) =>
    (request[EXCHANGE] ??= new Exchange(router, request, reply, route));
  const handlerFor = (route?: Route) => (request: FastifyRequest, reply: FastifyReply) => {
    serve(exchangeOf(request, reply, route));
    return router.awaitsAnswers ? Promise.resolve(reply) : undefined;
  };
  // As a hook, so that plug-ins find the parsed body in their preHandler.
  const receiverFor = (route?: Route) => async (request: FastifyRequest, reply: FastifyReply) => {
    try {
      await receive(exchangeOf(request, reply, route));
    } catch (error) {
      linger(request.raw);
      throw error;
    }
  };

  // Encapsulated, so that routes which plug-ins add keep Fastify's own parsers.
  void server.register(async (scope) => {
    // Fastify asks each handler once, so this gives the one above a turn if this one's answer fails.
    if (String(scope.errorHandler?.name).endsWith('answerError'))
      scope.setErrorHandler(errorHandlerOf(router));
    scope.removeContentTypeParser(['application/json', 'text/plain']);
    scope.addContentTypeParser('*', (_request, stream, done) => done(null, stream));

    for (const route of router.table.routes) {
      const hasBody = route.methods.some((method) => method !== 'GET' && method !== 'HEAD');
      const handler = handlerFor(route);
      for (const url of route.path.forFastify) {
        const needsHead = route.methods.includes('GET') && !router.table.has('HEAD', url);
        scope.route({
          method: needsHead ? [...route.methods, 'HEAD'] : [...route.methods],
          url,
          exposeHeadRoute: false,
          handler,
          ...(router.http.compression && { compress: false, onSend: [compress] }),
          ...(hasBody && { preValidation: receiverFor(route) }),
        });
      }
    }
    scope.setNotFoundHandler({ preValidation: receiverFor() }, handlerFor());
  });
}

function unaliased(url: string, aliases: Map<string, string>): string {
  if (aliases.size === 0) return url;
  const [path = ''] = url.split('?', 1);
  return aliases.get(unescape(path).normalize()) ?? url;
}

/** Fastify and its plug-ins mark a refusal with a status, on the error or on the reply. */
function fromFastify(error: FastifyError, reply?: FastifyReply): unknown {
  const {
    statusCode,
    status: given,
    headers,
    code = '',
  }: Partial<FastifyError & HttpError> = Object(error);
  const set = reply && reply.statusCode >= 400 ? reply.statusCode : undefined;
  const status = statusCode ?? (reply && (set ?? given)) ?? 500;
  if (
    error instanceof HttpError ||
    !(status >= 400 && status < (reply ? 600 : 500)) ||
    status === 500
  )
    return error;
  // A failure's message may be that of another service, and hold anything.
  const message = status < 500 || String(code).startsWith('FST_') ? error.message : undefined;
  // The error of a call to another service has the headers of that service's answer.
  const own = Object.entries(headers ?? {}).filter(([name]) => !FOREIGN.test(name));
  return new HttpError(status, message, { cause: error, headers: Object.fromEntries(own) });
}
