import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import type { Action } from './action.ts';
import { withDefaults } from './defaults.ts';
import type { HttpError } from './http-errors.ts';
import { Origins } from './http/origins.ts';
import { SecurityHeaders } from './http/security-headers.ts';
import type { Report } from './maxiter-error.ts';
import type { MaybePromise } from './maybe-promise.ts';
import type { View } from './results.ts';
import { RouteTable } from './route-table.ts';
import type { RunningContext } from './running-context.ts';
import { isSchema, type Schema } from './schema/json-schema.ts';
import { Validator } from './schema/validator.ts';
import { Scope, type ScopeOptions } from './scope.ts';
import {
  DEFAULT_LIMITS,
  type HttpOptions,
  type Limits,
  type SubRequestLimits,
} from './settings.ts';
import { type Keys, Signer } from './signed-urls.ts';

/** The router renders nothing itself. */
export interface Renderer {
  render(ctx: RunningContext, view: View, asPage: boolean): MaybePromise<string>;
  has(scope: Scope, name: string): boolean;
  /** Whether it has a view that an action might return. */
  hasAny(scope: Scope): boolean;
}

export interface RouterOptions {
  http?: HttpOptions;
  subRequests?: SubRequestLimits;
  keys: Keys;
  /** Who is shown the cause of a failure: anyone, or a client on this machine. By default nobody. */
  debug?: 'all' | 'local';
  log(level: 'warn' | 'error', fields: object, message: string): void;
  report: Report;
  renderer?: Renderer;
}

/** The action table of one app, with its settings. */
export class Router {
  readonly options: RouterOptions;
  readonly http: HttpOptions;
  readonly limits: Limits;
  readonly maxDepth: number;
  readonly maxSubRequests: number;
  readonly uploadFolder: string;
  readonly report: Report;
  readonly table: RouteTable;
  readonly origins: Origins;
  readonly security: SecurityHeaders;
  readonly signer: Signer;
  readonly scopes: Scope[] = [];
  /** URLs that stand for others, by their decoded path. For names that no route can spell. */
  readonly aliases = new Map<string, string>();
  /** The views that routes name, for the boot to look for. */
  readonly expectedViews: { scope: Scope; name: string; path: string; inFile?: string }[] = [];
  /** Ends each event stream that is open. */
  readonly eventStreams = new Set<() => void>();
  /** Each adds hidden fields to forms that change something. */
  readonly formFields: ((ctx: RunningContext) => Record<string, string> | undefined)[] = [];
  /** Wraps each sub-request, where the app is traced. */
  trace: (<T>(ctx: RunningContext, run: () => T) => T) | undefined;
  /** Wraps each sub-request, where the app has metrics. */
  measure: (<T>(ctx: RunningContext, kind: 'embed' | 'call', run: () => T) => T) | undefined;
  /** Whether a handler gives Fastify a promise of its answer, by which a tracer times it. */
  awaitsAnswers = false;
  /** Readies the sub-request of an embed that has a `cache` option. */
  cacheEmbed: ((ctx: RunningContext, options: unknown) => void) | undefined;
  wrapEmbed: ((markup: string, ctx: RunningContext) => string) | undefined;
  /** Rewords an error that a client is about to see. */
  translateError: ((error: HttpError, ctx: RunningContext) => HttpError) | undefined;
  closing = false;

  readonly #validators = new Map<Schema, Validator>();
  readonly #expectedUrls: [Scope, string][] = [];
  readonly #idPrefix = randomBytes(6).toString('base64url');
  #ids = 0;
  #busy = 0;
  #idle: PromiseWithResolvers<void> | undefined;

  constructor(options: RouterOptions) {
    const { http = {}, subRequests = {}, report } = options;
    this.options = options;
    this.http = http;
    this.report = report;
    this.limits = withDefaults(DEFAULT_LIMITS, http.limits);
    this.maxDepth = subRequests.depth ?? 16;
    this.maxSubRequests = subRequests.count ?? 1000;
    this.uploadFolder = http.uploadFolder ?? tmpdir();
    this.table = new RouteTable(report);
    this.origins = new Origins(http, report);
    this.security = new SecurityHeaders(http);
    this.signer = new Signer(options.keys);
  }

  get actions(): Action[] {
    return this.scopes.flatMap((scope) => [...scope.actions.values()]);
  }

  /** The first scope is the app's. Parents come before their children. */
  addScope(options: ScopeOptions): Scope {
    const scope = new Scope(this, options);
    this.scopes.push(scope);
    this.table.addArea(scope.at, scope);
    return scope;
  }

  /** Call once, when every action is declared. */
  compile(): void {
    for (const action of this.actions) action.compile();
    for (const [scope, name] of this.#expectedUrls) {
      try {
        if (scope.find(name).routes.length === 0) throw new Error(`"${name}" has no URL.`);
      } catch (error) {
        this.report(
          'MX_ACTION_NOT_FOUND',
          `A redirect route of "${scope.name}" leads nowhere. ${(error as Error).message}`,
          'Name an action that has a route, or give a path that starts with a slash.',
        );
      }
    }
  }

  expectUrl(scope: Scope, name: string): void {
    if (scope.served) this.#expectedUrls.push([scope, name]);
  }

  validator(schema: unknown, what: string): Validator | undefined {
    if (schema === undefined) return undefined;
    if (!isSchema(schema)) {
      this.report(
        'MX_SCHEMA_INVALID',
        `${what} is not a Standard Schema.`,
        'Give a schema such as z.object({ … }), not a plain object of fields.',
      );
      return undefined;
    }
    if (!this.#validators.has(schema)) this.#validators.set(schema, new Validator(schema));
    return this.#validators.get(schema);
  }

  /** Runs a sub-request within whatever watches them. */
  observed<T>(ctx: RunningContext, kind: 'embed' | 'call', run: () => T): T {
    const { trace, measure } = this;
    const traced = trace ? () => trace(ctx, run) : run;
    return measure ? measure(ctx, kind, traced) : traced();
  }

  nextRequestId(): string {
    return `${this.#idPrefix}-${++this.#ids}`;
  }

  /** Counts work that a shutdown has to wait for, even if its client has left. */
  track(change: 1 | -1): void {
    this.#busy += change;
    if (this.#busy === 0) this.#idle?.resolve();
  }

  async idle(): Promise<void> {
    if (this.#busy > 0) await (this.#idle = Promise.withResolvers()).promise;
  }
}
