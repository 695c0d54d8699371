import { randomUUID } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Route } from './action.ts';
import type { RefusedForm } from './http/forms.ts';
import type { HeldUpload } from './http/held-upload.ts';
import type { Router } from './router.ts';
import type { RunningContext } from './running-context.ts';

/**
 * On a request whose answer others will wait for. Its action runs on when the client leaves, and the
 * mark is told if the time limit answers in the action's place. Not public API.
 */
const AWAITED = Symbol.for('maxiter.awaited');
type Awaited = { timedOut: boolean } | undefined;

/** One request from outside: what its action and all its sub-requests share. */
export class Exchange {
  readonly router: Router;
  /** Undefined without HTTP. */
  readonly reply: FastifyReply | undefined;
  request: FastifyRequest;
  route: Route | undefined;
  rawBody: Buffer | undefined;
  subRequests = 0;
  /** A command or a worker may make any number of sub-requests, one after another. */
  endless = false;
  /** Whether the app's own middleware has let the request through. */
  admitted = false;
  /** Whether the answer is being made, so that no more middleware will run for it. */
  answering = false;
  /** The context whose answer was sent. */
  answeredBy: RunningContext | undefined;
  timedOut = false;
  /** Whether any of its contexts has had a watch. */
  watched = false;
  /** The first place at which an error passed through a sub-request. */
  failure: { error: unknown; chain: string[] } | undefined;
  refusedForm: RefusedForm | undefined;
  upload: HeldUpload | undefined;

  #scoped: Map<unknown, unknown> | undefined;
  #deferred: (() => unknown)[] | undefined;
  #abort: AbortController | undefined;
  #nonce: string | undefined;
  #holds = 0;
  #watching = false;

  constructor(router: Router, request: FastifyRequest, reply?: FastifyReply, route?: Route) {
    this.router = router;
    this.request = request;
    this.reply = reply;
    this.route = route;
  }

  /** For commands and jobs. Guards that read the request find no credentials, and refuse. */
  static offline(router: Router, id = router.nextRequestId()): Exchange {
    const blank = { method: 'GET', url: '/', headers: {}, query: {}, params: {}, ip: '', host: '' };
    return new Exchange(router, { id, ...blank } as FastifyRequest);
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    this.#watchResponse();
    return this.#abort.signal;
  }

  get nonce(): string {
    return (this.#nonce ??= randomUUID());
  }

  abort(reason: unknown): void {
    (this.#abort ??= new AbortController()).abort(reason);
  }

  timeOut(error: Error): void {
    const awaited: Awaited = Reflect.get(this.request, AWAITED);
    if (awaited) awaited.timedOut = true;
    this.timedOut = true;
    this.abort(error);
  }

  clientLeft(): void {
    if (this.answeredBy || !Reflect.get(this.request, AWAITED))
      this.abort(new DOMException('The client left.', 'AbortError'));
  }

  /** The request's own objects. */
  get scoped(): Map<unknown, unknown> {
    return (this.#scoped ??= new Map());
  }

  /** Runs once the response is over and no action of it is running, last in first out. */
  defer(task: () => unknown): void {
    (this.#deferred ??= []).push(task);
    this.#watchResponse();
    if (this.#holds === 0) queueMicrotask(() => this.hold().release());
  }

  hold(): this {
    if (this.#holds++ === 0) this.router.track(1);
    return this;
  }

  release(): Promise<void> | undefined {
    if (--this.#holds > 0) return undefined;
    if (this.#deferred) return this.#finish(this.#deferred);
    this.router.track(-1);
    return undefined;
  }

  async #finish(tasks: (() => unknown)[]): Promise<void> {
    this.#deferred = undefined;
    for (const task of tasks.reverse()) {
      try {
        await task();
      } catch (err) {
        this.router.options.log('error', { err, requestId: this.request.id }, 'Cleaning up failed');
      }
    }
    this.router.track(-1);
  }

  /** Most requests need no listener, so it is added only when something depends on it. */
  #watchResponse(): void {
    const response = this.reply?.raw;
    if (!response || this.#watching) return;
    this.#watching = true;
    const closed = () => {
      if (!response.writableFinished) this.clientLeft();
    };
    if (response.destroyed) return closed();
    this.hold();
    response.once('close', () => {
      closed();
      void this.release();
    });
  }
}
