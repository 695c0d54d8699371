import { Limits } from './config.ts';
import { HttpClientError } from './error.ts';
import type { Service } from './service.ts';

type QueryValue = string | number | boolean | null | undefined;

/** What a request holds besides its method and path. */
export interface RequestOptions {
  /** Fills the path's `:name` segments. Pass users' text here, never in the path. */
  params?: Record<string, string | number>;
  /** A list repeats its key. `null` and `undefined` are left out. */
  query?: Record<string, QueryValue | readonly QueryValue[]>;
  /** Laid over the configured ones. `undefined` removes one. */
  headers?: Record<string, string | undefined>;
  json?: unknown;
  /** A stream is sent as it is read, and so only once. */
  body?:
    | string
    | Uint8Array
    | Blob
    | FormData
    | URLSearchParams
    | AsyncIterable<Uint8Array | string>;
  /** Statuses besides 2xx that are answers rather than errors. */
  allow?: readonly number[] | 'all';
  /** Whether it may be sent again. True by default for GET, HEAD, OPTIONS, PUT and DELETE. */
  idempotent?: boolean;
  /** Aborts it, as the running request's signal does. */
  signal?: AbortSignal;
  timeoutMs?: number;
  retries?: number;
  maxBytes?: number;
}

/** A request with the mount's settings filled in. */
export interface Outgoing {
  label: string;
  method: string;
  url: URL;
  headers: Headers;
  body: RequestOptions['body'];
  /** Whether the body is too large to keep in memory, or may be. */
  bulky: boolean;
  signal: AbortSignal;
  allows(status: number): boolean;
  timeoutMs: number;
  retries: number;
  maxBytes: number;
}

const MAX_KEPT_BYTES = 8 * 1024 * 1024;
const IDEMPOTENT = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;

export function prepare(
  service: Service,
  method: string,
  target: string | URL,
  options: RequestOptions,
  running: { requestId: string; signal: AbortSignal } | undefined,
): Outgoing {
  const { config } = service;
  const label = service.label(method, target);
  const refuse = (fault: string) => new HttpClientError('MX_HTTP_REQUEST', `${label} ${fault}`);

  const url = service.resolve(method, target, options.params);
  for (const [key, values] of Object.entries(options.query ?? {})) {
    for (const value of [values].flat()) {
      if (value !== undefined && value !== null) url.searchParams.append(key, String(value));
    }
  }

  const { json, allow = [] } = options;
  if (json !== undefined && options.body !== undefined)
    throw refuse('has json and body. Give one.');
  const body = json === undefined ? options.body : JSON.stringify(json);
  if (body !== undefined && /^(GET|HEAD)$/.test(method)) {
    throw refuse('cannot have a body. Use query, or another method.');
  }

  const headers = new Headers(service.headers);
  if (running && config.requestId) headers.set('x-request-id', running.requestId);
  if (json !== undefined && !headers.has('content-type')) {
    headers.set('content-type', 'application/json');
  }
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    try {
      if (value === undefined) headers.delete(name);
      else headers.set(name, value);
    } catch {
      throw refuse(`has a character that HTTP forbids in the header "${name}". Encode the value.`);
    }
  }

  const { timeoutMs = config.timeoutMs, retries = config.retries } = options;
  const limits = Limits.safeParse({
    timeoutMs,
    retries,
    maxBytes: options.maxBytes ?? config.maxBytes,
  });
  if (!limits.success) {
    const { path, message } = limits.error.issues[0]!;
    throw refuse(`has a wrong ${path.join()}. ${message}.`);
  }

  const streamed = Symbol.asyncIterator in Object(body);
  const repeatable = !streamed && (options.idempotent ?? IDEMPOTENT.test(method));
  return {
    label,
    method,
    url,
    headers,
    body,
    bulky: streamed || filesSize(body) > MAX_KEPT_BYTES,
    signal: AbortSignal.any([running?.signal, options.signal].filter((each) => !!each)),
    allows: (status) => allow === 'all' || allow.includes(status),
    ...limits.data,
    retries: repeatable ? retries : 0,
  };
}

function filesSize(body: RequestOptions['body']): number {
  const parts = body instanceof FormData ? [...body.values()] : [body];
  return parts.reduce((sum, part) => sum + (part instanceof Blob ? part.size : 0), 0);
}
