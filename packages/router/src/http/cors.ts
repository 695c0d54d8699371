import type { FastifyReply } from 'fastify';
import type { Report } from '../maxiter-error.ts';

/** Lets pages of other origins call a mount's actions. */
export interface CorsOptions {
  /** Such as `https://app.example.com`, or `'*'` for any. */
  origins: '*' | readonly string[];
  /** Lets them send cookies. Not with `'*'`. */
  credentials?: boolean;
  /** The request headers that they may send. By default those they ask for. */
  headers?: readonly string[];
  /** The response headers that they may read. */
  expose?: readonly string[];
  /** How long a browser may remember a preflight. 600,000. */
  maxAgeMs?: number;
}

/** Writes the origins as browsers send them, and reports what cannot work. */
export function checkCors(cors: CorsOptions, owner: string, report: Report): CorsOptions {
  const given = [cors.origins ?? []].flat();
  const invalid = (message: string, fix: string) =>
    report('MX_SETTING_INVALID', `The cors of "${owner}" ${message}.`, fix);
  if (given.includes('*')) {
    if (cors.credentials) invalid('lets any origin send cookies', 'List the origins by name.');
    return { ...cors, origins: '*' };
  }
  const origins = given.map((each) => URL.parse(each)?.origin ?? 'null');
  if (origins.length === 0 || origins.includes('null')) {
    invalid('needs `origins`', "Give '*' or a list such as ['https://app.example.com'].");
  }
  return { ...cors, origins };
}

export function applyCors(cors: CorsOptions, reply: FastifyReply): boolean {
  const { origin } = reply.request.headers;
  if (cors.origins !== '*') addVary(reply, 'Origin');
  if (cors.origins !== '*' && !(origin && cors.origins.includes(origin))) return false;
  reply.header('access-control-allow-origin', cors.origins === '*' ? '*' : origin);
  if (cors.credentials) reply.header('access-control-allow-credentials', 'true');
  if (cors.expose) reply.header('access-control-expose-headers', cors.expose.join(', '));
  return true;
}

export function applyPreflight(cors: CorsOptions, reply: FastifyReply, method: string): void {
  if (!applyCors(cors, reply)) return;
  const asked = reply.request.headers['access-control-request-headers'];
  const headers = cors.headers?.join(', ') ?? asked;
  reply.header('access-control-allow-methods', method);
  if (headers) reply.header('access-control-allow-headers', headers);
  reply.header('access-control-max-age', Math.round((cors.maxAgeMs ?? 600_000) / 1000));
  addVary(reply, 'Access-Control-Request-Method, Access-Control-Request-Headers');
}

export function addVary(reply: FastifyReply, name: string): void {
  const present = reply.getHeader('vary');
  reply.header('vary', present ? `${String(present)}, ${name}` : name);
}
