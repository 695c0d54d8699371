import {
  type Context,
  currentContext,
  Environment,
  inject,
  injectable,
  type Module,
  ModuleConfig,
  Monitor,
  type SpanRecord,
} from '@maxiter/core';
import { type Config, records } from '../config.ts';
import { Catalog } from '../services/catalog.ts';
import { clip } from '../wording.ts';
import { shownPath, unmatchedPath } from './shown-path.ts';
import type { Caller, Span, Trace } from './trace.ts';

type Server = Parameters<NonNullable<Module['definition']['fastify']>>[0];
type Request = Context['request'];

interface Running extends Pick<Trace, 'action' | 'answeredMs' | 'spans' | 'dropped'> {
  startMs: number;
}

const MAX_LABEL_LENGTH = 2000;
/** Assets and probes would soon crowd out everything else. */
const ROUTINE = /^\/(_assets\/|(favicon\.\w+|healthz|readyz)(\?|$))/;

/** Keeps the latest requests with their spans. When it is off, it hooks into nothing. */
@injectable()
export class RequestRecorder {
  readonly enabled: boolean;
  /** Latest first. */
  readonly recent: Trace[] = [];
  /** By request rather than by id, which the jobs that a request adds have too. */
  readonly #running = new WeakMap<Request, Running>();
  readonly #callers = new WeakMap<Context, Caller>();

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    environment: Environment,
    private readonly monitor: Monitor,
    private readonly catalog: Catalog,
  ) {
    this.enabled = records(config, environment);
  }

  find(id: string): Trace | undefined {
    return this.recent.find((trace) => trace.id === id);
  }

  attach(server: Server): void {
    if (!this.enabled) return;
    const consoles = this.catalog.instances.filter((it) => it.module === this.catalog.own.module);
    const ownRoutes = new Set<string | undefined>(
      consoles.flatMap((it) => it.actions.flatMap(({ routes }) => routes.map(({ path }) => path))),
    );
    this.monitor.onSpan((span) => this.#add(span));
    server.addHook('onRequest', (request, { raw: response }, done) => {
      if (ownRoutes.has(request.routeOptions.url) || ROUTINE.test(request.url)) return done();
      this.#running.set(request, {
        action: undefined,
        answeredMs: undefined,
        spans: [],
        dropped: 0,
        startMs: performance.now(),
      });
      response.once('close', () =>
        this.#finish(request, response.headersSent ? response.statusCode : undefined),
      );
      done();
    });
    server.addHook('onSend', (request, _reply, _payload, done) => {
      const running = this.#running.get(request);
      const ctx = currentContext();
      if (running) running.answeredMs = performance.now() - running.startMs;
      if (running && ctx?.request === request) running.action = ctx.action;
      done();
    });
  }

  /** A span is reported in the context that began it, which tells concurrent embeds apart. */
  #add(record: SpanRecord): void {
    const ctx = currentContext();
    const running = ctx && this.#running.get(ctx.request);
    if (!running) return;
    if (running.spans.length >= this.config.maxSpans) return void running.dropped++;
    const [kind, label] = classify(record);
    running.spans.push({
      kind,
      label: clip(label, MAX_LABEL_LENGTH),
      caller: this.#callerOf(ctx),
      startMs: record.startMs - running.startMs,
      ms: record.endMs - record.startMs,
      failed: record.failed,
      cached: record.attributes['maxiter.cached'] === true,
    });
  }

  #callerOf(ctx: Context): Caller {
    let caller = this.#callers.get(ctx);
    if (!caller) {
      caller = { action: ctx.action, parent: ctx.parent && this.#callerOf(ctx.parent) };
      this.#callers.set(ctx, caller);
    }
    return caller;
  }

  #finish(request: Request, status: number | undefined): void {
    const { startMs, action, ...gathered } = this.#running.get(request)!;
    this.#running.delete(request);
    // A mistyped address under the console.
    if (action === `${this.catalog.own.name}:unmatched` && this.catalog.own.at !== '/') return;
    const { maxRequests, shownParams } = this.config;
    const route = request.routeOptions.url;
    const ms = performance.now() - startMs;
    this.recent.unshift({
      ...gathered,
      id: request.id,
      method: request.method,
      path: route
        ? shownPath(route, request.params ?? {}, shownParams)
        : unmatchedPath(request.url),
      action: route && action,
      status,
      at: new Date(Date.now() - ms),
      ms,
    });
    this.recent.splice(maxRequests);
  }
}

/** Of a span that some other code made, only the name is kept: its attributes may hold anything. */
function classify({ name, attributes }: SpanRecord): [Span['kind'], string] {
  const { 'db.query.text': sql, 'maxiter.view': view, 'maxiter.instance': instance } = attributes;
  if (sql && 'maxiter.instance' in attributes) return ['query', String(sql)];
  if (view) return ['render', String(view)];
  if (attributes['messaging.system'] === 'maxiter') return ['job', name.replace(/^add /, '')];
  return [name.startsWith(`${instance}:`) ? 'call' : 'other', name];
}
