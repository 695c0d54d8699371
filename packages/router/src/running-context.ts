import { validateHeaderName, validateHeaderValue } from 'node:http';
import { parseCookie, stringifySetCookie } from 'cookie';
import type { FastifyRequest } from 'fastify';
import type { Call } from './call-types.ts';
import type { Context, CookieOptions, UrlOptions, User } from './context.ts';
import { runningContext } from './current-context.ts';
import { withDefaults } from './defaults.ts';
import type { Exchange } from './exchange.ts';
import { joinVary } from './http/vary.ts';
import type { RequestWatch } from './request-watch.ts';
import type { Fields } from './schema/values.ts';
import type { Scope } from './scope.ts';
import { call } from './sub-request.ts';
import { buildUrl } from './urls.ts';

export type HeaderValues = Record<string, string | string[]>;

export class RunningContext implements Context {
  readonly exchange: Exchange;
  readonly parent: RunningContext | undefined;
  readonly action: string;
  readonly instance: string;
  readonly depth: number;
  /** Rises in the order that sub-requests start. */
  readonly sequence: number;
  /** Whose names count just now: the action's, or those of whoever attached a middleware. */
  scope: Scope;
  inputIsText = false;
  /** A body that is a list or a text, which the action takes in place of `input`. */
  wholeInput: { value: unknown } | undefined;
  /** What the renderer keeps for a page and its fragments, on the page's own context. */
  page: unknown;
  user: User | undefined;
  tenant: string | undefined;
  locale: string | undefined;
  status: number | undefined;
  headers: HeaderValues | undefined;
  /** Set while a view for use elsewhere, such as a mail, is rendered. */
  absoluteUrls: boolean;
  /** Set for a sub-request that can be aborted alone. */
  abort: AbortController | undefined;

  /** Stands in for the action itself, after its middleware and validation. */
  around: ((input: unknown, run: () => unknown) => unknown) | undefined;
  watch: RequestWatch | undefined;

  #input: Fields = {};
  #signal: AbortSignal | undefined;

  constructor(exchange: Exchange, scope: Scope, action: string, parent?: RunningContext) {
    this.exchange = exchange;
    this.parent = parent;
    this.action = action;
    this.instance = scope.name;
    this.depth = parent ? parent.depth + 1 : 0;
    this.sequence = exchange.subRequests;
    this.scope = scope;
    this.user = parent?.user;
    this.tenant = parent?.tenant;
    this.locale = parent?.locale;
    this.absoluteUrls = parent?.absoluteUrls ?? false;
    this.watch = parent?.watch;
  }

  get input(): Fields {
    const watch = this.exchange.watched && runningContext()?.watch;
    if (watch && watch !== this.watch) watch.touch();
    return this.#input;
  }

  set input(fields: Fields) {
    this.#input = fields;
  }

  get requestId(): string {
    return this.exchange.request.id;
  }

  get request(): FastifyRequest {
    const { request, watched } = this.exchange;
    // The watch is that of whoever asks, who may have come here through `parent`.
    return (watched && runningContext()?.watch?.over(request)) || request;
  }

  get rawBody(): Buffer | undefined {
    return this.exchange.rawBody;
  }

  get baseUrl(): string {
    this.watch?.touch();
    return this.exchange.router.origins.baseUrl(this.exchange);
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const outer = (this.parent ?? this.exchange).signal;
    return (this.#signal = this.abort ? AbortSignal.any([outer, this.abort.signal]) : outer);
  }

  /** The actions from the outside request down to this one. */
  get chain(): string[] {
    return [...(this.parent?.chain ?? []), this.action];
  }

  get call(): Call {
    return (async (target: string | object, second?: string | object, third?: object) =>
      typeof target === 'string'
        ? call(this, this.scope.find(target), second)
        : call(this, this.scope.reach(target).own(second as string), third)) as Call;
  }

  url(name: string, params?: object, options?: UrlOptions): string {
    return buildUrl(this, this.scope, name, params, options);
  }

  header(name: string, value: string | number): void {
    const key = name.toLowerCase();
    const text = String(value);
    validateHeaderName(key);
    validateHeaderValue(key, text);
    this.headers ??= {};
    const earlier = this.headers[key];
    if (key === 'set-cookie') this.headers[key] = [earlier ?? [], text].flat();
    else this.headers[key] = key === 'vary' && earlier ? joinVary(earlier, text) : text;
  }

  cookie(name: string): string | undefined {
    return parseCookie(this.request.headers.cookie ?? '')[name];
  }

  setCookie(name: string, value: string | null, options: CookieOptions = {}): void {
    const { exchange } = this;
    const defaults: CookieOptions = {
      path: exchange.router.origins.basePath(exchange) || '/',
      httpOnly: true,
      sameSite: 'lax',
      // Browsers drop a cookie for other sites that is not Secure.
      secure: exchange.request.protocol === 'https' || options.sameSite === 'none',
    };
    const { maxAgeMs, ...attributes } = withDefaults(defaults, options);
    const cookie = stringifySetCookie({
      ...attributes,
      name,
      value: value?.toWellFormed() ?? '',
      maxAge: value === null ? 0 : maxAgeMs === undefined ? undefined : Math.ceil(maxAgeMs / 1000),
    });
    this.header('set-cookie', cookie);
  }

  /** A fresh answer for the same request and the same user, as an error page needs. */
  restart(scope: Scope, action = this.action): RunningContext {
    const { user, tenant, locale, input } = this;
    return Object.assign(new RunningContext(this.exchange, scope, action), {
      user,
      tenant,
      locale,
      input,
    });
  }
}
