import {
  type Context,
  HttpError,
  injectable,
  Instance,
  Logger,
  MaxiterError,
  type Next,
} from '@maxiter/core';
import { Catalog } from './catalog.ts';

const ADVICE =
  "Give its mount middleware that refuses a visitor with 401 or 403, such as operatorConsole({ at: '/console', middleware: [role('admin')] }). The app's own middleware does not count, since sub-requests skip it.";

/**
 * Names and types cannot tell a guard from other middleware, so this tries it: a caller with no user
 * and no headers asks for each action, and has to be refused. As the module's own middleware it
 * stands behind the mount's, where it sees whether that caller got through.
 */
@injectable()
export class GuardCheck {
  readonly #trials = new WeakMap<Context, { admitted: boolean }>();
  readonly #guarded = new Set<string>();

  constructor(
    private readonly instance: Instance,
    private readonly catalog: Catalog,
    private readonly logger: Logger,
  ) {}

  /** Throws unless each action is guarded, or has to wait for its trial. */
  async verify(): Promise<void> {
    const { actions } = this.catalog.own;
    for (const { name } of actions) await this.#try(name);
    if (this.#guarded.size === actions.length) return;
    this.logger.warn('The guard cannot be tried yet, so the console stays closed until it can');
  }

  async handle(ctx: Context, next: Next) {
    const trial = ctx.parent && this.#trials.get(ctx.parent);
    if (trial) {
      trial.admitted = true;
      return '';
    }
    // A module that the app mounts inside the console passes here too.
    const isUntried = ctx.instance === this.instance.name && !this.#guarded.has(ctx.action);
    if (isUntried && !(await this.#try(ctx.action))) {
      throw new HttpError(503, 'The console is closed until its guard can be tried.');
    }
    ctx.header('cache-control', 'no-store');
    return next();
  }

  /** False if something before the guard keeps it from being asked for now. */
  async #try(action: string): Promise<boolean> {
    const trial = { admitted: false };
    const answer: { status?: number; error?: unknown } = await this.instance
      .run((ctx) => {
        this.#trials.set(ctx, trial);
        return ctx.call(action.slice(action.indexOf(':') + 1));
      })
      .catch((error) => ({ error, status: error instanceof HttpError ? error.status : undefined }));
    const { status, error } = answer;

    if (trial.admitted) throw this.#unguarded(`anybody can run "${action}"`);
    if (status === 401 || status === 403) {
      this.#guarded.add(action);
      return true;
    }
    // A rate limit may be spent, or lack its table until this very app has run `migrate`.
    const isPassing = status === 429 || Object(error).code === 'MX_TABLE_MISSING';
    if (isPassing && !this.#endsInRateLimit(action)) return false;
    const outcome = status ? `the status ${status}` : `the error "${String(error)}"`;
    throw this.#unguarded(`a visitor to "${action}" is not refused, but gets ${outcome}`, error);
  }

  /** Then no guard can be waiting behind it. */
  #endsInRateLimit(action: string): boolean {
    const chain = this.catalog.own.actions.find(({ name }) => name === action)?.middleware ?? [];
    const outer = chain.slice(0, chain.indexOf(GuardCheck.name));
    return outer.findLast((name) => name !== 'identify')?.startsWith('rateLimit(') ?? false;
  }

  #unguarded(fault: string, cause?: unknown): MaxiterError {
    return new MaxiterError(
      'MX_CONSOLE_UNGUARDED',
      `"${this.instance.name}" has no guard: ${fault}. ${ADVICE}`,
      { cause },
    );
  }
}
