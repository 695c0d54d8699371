import { type CallResult, MaxiterError } from '@maxiter/router';
import {
  type Action,
  answer,
  contexts,
  descend,
  Exchange,
  inputFor,
  type Router,
  RunningContext,
  runningContext,
  type Scope,
} from '@maxiter/router/internal';
import type { RunOptions } from './instance.ts';

/** Gives a context to work that no HTTP request started. */
export class Runner {
  readonly #router: Router;
  /** No Map, whose outgrown tables would keep each entry until the next full collection. */
  readonly #running: { exchange: Exchange; hasSignal: boolean }[] = [];

  constructor(router: Router) {
    this.#router = router;
  }

  /** The running context, unless it is that of another app in this process. */
  get current(): RunningContext | undefined {
    const ctx = runningContext();
    return ctx?.exchange.router === this.#router ? ctx : undefined;
  }

  /** As a request of its own. */
  async outside<T>(
    scope: Scope,
    name: string,
    work: (ctx: RunningContext) => T,
    options: RunOptions = {},
  ): Promise<Awaited<T>> {
    const { user, tenant, locale, requestId, signal } = options;
    const exchange = Exchange.offline(this.#router, requestId).hold();
    exchange.endless = true;
    const ctx = Object.assign(new RunningContext(exchange, scope, name), { user, tenant, locale });
    const abort = () => exchange.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const entry = { exchange, hasSignal: signal !== undefined };
    this.#running.push(entry);
    try {
      return await contexts.run(ctx, work, ctx);
    } finally {
      this.#running.splice(this.#running.indexOf(entry), 1);
      signal?.removeEventListener('abort', abort);
      await exchange.release();
    }
  }

  /** As part of the running request, if there is one. */
  async inside<T>(
    scope: Scope,
    name: string,
    work: (ctx: RunningContext) => T,
  ): Promise<Awaited<T>> {
    const parent = this.current;
    if (!parent) return await this.outside(scope, name, work);
    const ctx = descend(parent, scope, name);
    parent.exchange.hold();
    try {
      return await contexts.run(ctx, work, ctx);
    } finally {
      void parent.exchange.release();
    }
  }

  /** An action as from outside, so through the app's own middleware too. */
  call(action: Action, input: unknown, isText = false, caller?: RunOptions): Promise<CallResult> {
    return this.outside(
      action.scope,
      action.name,
      async (ctx) => {
        ctx.exchange.endless = false;
        ctx.input = inputFor(action, input);
        ctx.inputIsText = isText;
        const result = await answer(ctx, action.fromOutside);
        // Streams and request-scoped objects end with the request, so the text is made before that.
        await result.text().catch(() => {});
        return result;
      },
      caller,
    );
  }

  /** Tells commands to finish, and with `all` also work that its starter can abort. */
  abort(all: boolean): void {
    for (const { exchange, hasSignal } of this.#running) {
      if (hasSignal && !all) continue;
      exchange.abort(new MaxiterError('MX_APP_CLOSED', 'The app is closing.'));
    }
  }
}
