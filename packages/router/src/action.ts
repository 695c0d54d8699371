import type { Context } from './context.ts';
import type { ActionOptions, ErrorOptions, Method } from './decorators.ts';
import { withDefaults } from './defaults.ts';
import { ValidationError } from './http-errors.ts';
import { MaxiterError } from './maxiter-error.ts';
import { andThen, isPromise } from './maybe-promise.ts';
import { compose, type Link, type Step, throughApp } from './middleware.ts';
import type { PathPattern } from './path-pattern.ts';
import { tend } from './result-streams.ts';
import { isData, View } from './results.ts';
import type { RunningContext } from './running-context.ts';
import { byField, type Validator } from './schema/validator.ts';
import type { Scope } from './scope.ts';
import type { Limits } from './settings.ts';
import { signedOnly } from './signed-urls.ts';
import { Answered } from './sub-request.ts';

export type Handler = (input: never, ctx: Context) => unknown;

/** One way to reach an action by HTTP. */
export interface Route {
  readonly action: Action;
  readonly methods: readonly Method[];
  readonly path: PathPattern;
}

/** An entry of the action table. Every way of declaring a route ends in one of these. */
export class Action {
  readonly scope: Scope;
  /** In full, such as `news:posts.show`. */
  readonly name: string;
  readonly options: ActionOptions;
  readonly input: Validator | undefined;
  readonly output: Validator | undefined;
  readonly limits: Limits;
  readonly routes: Route[] = [];
  /** The same, but also where its scope is not served. */
  readonly declaredRoutes: Route[] = [];
  /** The middleware of route groups, then of the controller, then the action's own. */
  readonly links: Link[];
  /** The controller, if the action has one. */
  readonly holder: ErrorOptions | undefined;

  /** Runs it for a request from outside: all middleware, validation, the handler. */
  fromOutside!: Step;
  /** The same without the app's own middleware, which has run already. */
  fromInside!: Step;
  embeddable = true;
  /** The function that the program wrote for it. */
  written: Function;

  readonly #handler: Handler;
  /** Whether nothing stands between its result and the answer. */
  #plain = false;

  constructor(
    scope: Scope,
    localName: string,
    handler: Handler,
    options: ActionOptions,
    links: Link[],
    holder?: ErrorOptions,
  ) {
    const { router } = scope;
    this.scope = scope;
    this.name = `${scope.name}:${localName}`;
    this.options = options;
    this.input = router.validator(options.input, `The input of "${this.name}"`);
    this.output = router.validator(options.output, `The output of "${this.name}"`);
    this.limits = withDefaults(router.limits, options.limits);
    this.links = links;
    this.holder = holder;
    this.#handler = handler;
    this.written = handler;
  }

  get takesText(): boolean {
    return !this.input || (this.input.shape?.types.has('string') ?? true);
  }

  /** Every middleware that covers it, outermost first. */
  get allLinks(): Link[] {
    return [...this.scope.outerLinks, ...this.scope.links, ...this.links];
  }

  compile(): void {
    const { scope, declaredRoutes: routes } = this;
    if (this.options.signed) this.links.unshift(...scope.link([signedOnly]));
    const last: Step = (ctx) => this.#validateAndRun(ctx);
    this.fromInside = compose([...scope.links, ...this.links], last, scope);
    this.fromOutside = throughApp(scope, this.fromInside);
    this.#plain = !this.output && !this.options.status && this.allLinks.length === 0;
    this.embeddable = routes.length === 0 || routes.some(({ methods }) => methods.includes('GET'));
  }

  /** The error page of a request that the app's middleware stopped must not get round it. */
  entryFor({ exchange, parent }: RunningContext): Step {
    return exchange.answering && !exchange.admitted && !parent ? this.fromOutside : this.fromInside;
  }

  #validateAndRun(ctx: RunningContext): unknown {
    ctx.scope = this.scope;
    const admitted = ctx.parent
      ? undefined
      : ctx.exchange.upload?.admit(ctx, () => this.#validateAndRun(ctx));
    if (admitted) return admitted;
    if (!this.input) return this.#run(ctx.input, ctx);
    const given = ctx.wholeInput ? ctx.wholeInput.value : ctx.input;
    const input = this.input.validate(given, ctx.inputIsText, !ctx.parent);
    return isPromise(input) ? input.then((valid) => this.#run(valid, ctx)) : this.#run(input, ctx);
  }

  #run(input: unknown, ctx: RunningContext): unknown {
    return ctx.around
      ? ctx.around(input, () => this.#handle(input, ctx))
      : this.#handle(input, ctx);
  }

  #handle(input: unknown, ctx: RunningContext): unknown {
    const result = this.#handler(input as never, ctx);
    if (this.#plain) return result;
    return andThen(result, (returned) => {
      const value = Answered.adopt(returned, ctx);
      ctx.status ??= this.options.status;
      // Middleware may take its time with a stream, or drop it.
      if (typeof value === 'object' && !(value instanceof View) && !isData(value)) {
        tend(ctx, value);
      }
      return this.output ? this.#limit(value) : value;
    });
  }

  #limit(value: unknown): unknown {
    if (!(value instanceof View)) return isData(value) ? this.#filter(value) : value;
    const offered = new View(value.name, value.data, value.scope);
    offered.asJson = () => this.#filter(value.data);
    return offered;
  }

  #filter(data: unknown): unknown {
    // A mismatch here is the program's fault, not the client's.
    const refuse = (error: unknown): never => {
      if (!(error instanceof ValidationError)) throw error;
      const faults = JSON.stringify(
        Array.isArray(error.cause) ? byField(error.cause) : error.errors,
      );
      throw new MaxiterError(
        'MX_OUTPUT_INVALID',
        `What "${this.name}" returned does not fit its output schema: ${faults}`,
      );
    };
    try {
      const valid = this.output!.validate(data);
      return isPromise(valid) ? valid.catch(refuse) : valid;
    } catch (error) {
      return refuse(error);
    }
  }
}
