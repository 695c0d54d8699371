import { Readable } from 'node:stream';
import type { Exchange } from '../exchange.ts';
import { HttpError } from '../http-errors.ts';
import { isForm, readBody } from '../input/read-body.ts';
import { type Fields, isFields } from '../schema/values.ts';
import { DEFAULT_LIMITS, type Limits, mostValues } from '../settings.ts';
import { refuseCrossSite } from './cross-site.ts';

const OVERRIDES = ['PUT', 'PATCH', 'DELETE'];

/**
 * Readies a request that may have a body: settles its route, refuses it if it is cross-site, and
 * only then reads. Until now `request.body` is the unread stream, unless a plug-in parsed it.
 */
export async function receive(exchange: Exchange): Promise<void> {
  const { request, router } = exchange;
  const mayOverride = request.method === 'POST' && isForm(request.headers);
  if (mayOverride) override(exchange, (request.query as Fields)._method);

  const likely =
    exchange.route ??
    (mayOverride
      ? OVERRIDES.map((each) => router.table.match(each, request.url)?.route).find(Boolean)
      : undefined);
  if (!likely) return;
  const { action } = likely;
  refuseCrossSite(exchange, action);

  const stream = request.body;
  if (stream instanceof Readable && action.options.body !== 'stream') {
    request.body = undefined;
    request.body = await readBody(exchange, stream, action.limits, action.options.body === 'bytes');
  }
  if (mayOverride && request.method === 'POST' && isFields(request.body)) {
    override(exchange, request.body._method);
    const meant = exchange.route?.action;
    if (!meant || meant === action) return;
    refuseCrossSite(exchange, meant);
    if (meant.options.body || isStricter(meant.limits, action.limits)) {
      throw new HttpError(400, 'This action has its own limits. Send _method in the query.');
    }
  }
}

const isStricter = (limits: Limits, than: Limits) =>
  mostValues(limits) < mostValues(than) ||
  (Object.keys(DEFAULT_LIMITS) as (keyof Limits)[]).some((name) => limits[name]! < than[name]!);

/** HTML forms know only GET and POST, so `_method` says what is meant. */
function override(exchange: Exchange, asked: unknown): void {
  const method = typeof asked === 'string' ? asked.trim().toUpperCase() : 'POST';
  if (method === 'POST' || method === '') return;
  if (!OVERRIDES.includes(method)) {
    throw new HttpError(400, `_method must be one of ${OVERRIDES.join(', ')}.`);
  }
  const { request, router } = exchange;
  const match = router.table.match(method, request.url);
  request.raw.method = method;
  request.params = match?.params ?? {};
  exchange.route = match?.route;
}
