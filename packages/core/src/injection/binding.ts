import { type Context, MaxiterError } from '@maxiter/router';
import {
  isPromise,
  type RunningContext,
  runningContext,
  type Supplier,
} from '@maxiter/router/internal';
import type { TreeNode } from '../modules/tree-node.ts';
import type { Need } from './parameters.ts';
import type { Class } from './providers.ts';

export interface Recipe {
  label: string;
  /** The class that it makes an object of, or the value that it was given. */
  type?: Class;
  value?: unknown;
  /** Another name for its one need, which it lives as long as. */
  isAlias?: boolean;
  needs: (Need | undefined)[];
  make(args: unknown[]): unknown;
  requestScoped?: boolean;
  perImporter?: boolean;
}

/** One provider in one instance: how it is made, from what, and the object once it exists. */
export class Binding {
  readonly recipe: Recipe;
  /** Whose container its needs are looked up in. */
  readonly node: TreeNode;
  /** Whom it is made for: another instance, if the provider is `perImporter`. */
  readonly holder: TreeNode;
  /** One for each need. Filled in at boot, so a request looks nothing up. */
  dependencies: (Binding | undefined)[] | undefined;

  readonly #onMade: (binding: Binding, value: unknown) => void;
  #state: 'new' | 'making' | 'pending' | 'made' = 'new';
  #value: unknown;

  constructor(
    recipe: Recipe,
    node: TreeNode,
    holder: TreeNode,
    onMade: (binding: Binding, value: unknown) => void,
  ) {
    this.recipe = recipe;
    this.node = node;
    this.holder = holder;
    this.#onMade = onMade;
  }

  get title(): string {
    return `${this.recipe.label} of "${this.holder.name}"`;
  }

  /** Makes the object, awaiting an async factory. Its dependencies have been settled. */
  async settle(): Promise<void> {
    if (this.#state === 'new') this.#make();
    if (this.#state === 'pending') await this.#value;
  }

  get(ctx?: RunningContext): unknown {
    if (this.#state === 'made') return this.#value;
    if (this.recipe.requestScoped) return this.#forRequest(ctx ?? runningContext());
    if (this.#state === 'new' && this.#make()) return this.#value;
    throw this.#state === 'making'
      ? new MaxiterError('MX_PROVIDER_CYCLE', `${this.title} is resolved while it is being made.`)
      : new MaxiterError(
          'MX_PROVIDER_PENDING',
          `${this.title} comes from an async factory that has not finished. Name it in the \`inject\` list of whatever needs it.`,
        );
  }

  supplier<T = object>(): Supplier<T> {
    return (ctx: Context) => this.get(ctx as RunningContext) as T;
  }

  /** Whether the object is there at once. */
  #make(): boolean {
    const made = (value: unknown) => {
      this.#state = 'made';
      this.#value = value;
      this.#onMade(this, value);
    };
    this.#state = 'making';
    let value: unknown;
    try {
      value = this.recipe.make(this.dependencies!.map((each) => each?.get()));
    } catch (error) {
      this.#state = 'new';
      throw error;
    }
    if (!(value instanceof Promise)) {
      made(value);
      return true;
    }
    const pending = value.then(made);
    // If nothing awaits it yet, the boot will.
    pending.catch(() => {});
    this.#state = 'pending';
    this.#value = pending;
    return false;
  }

  #forRequest(ctx: RunningContext | undefined): unknown {
    if (!ctx) {
      throw new MaxiterError(
        'MX_NO_REQUEST',
        `${this.title} is request-scoped, and no request is running. Resolve it inside an action or instance.run().`,
      );
    }
    ctx.watch?.touch();
    const { exchange } = ctx;
    if (exchange.scoped.has(this)) return exchange.scoped.get(this);
    const given = this.dependencies!.map((each) => each?.get(ctx));
    const value = this.recipe.make(given);
    if (isPromise(value)) {
      value.then(undefined, () => {});
      throw new MaxiterError(
        'MX_PROVIDER_PENDING',
        `${this.title} is request-scoped, so its factory cannot be async.`,
      );
    }
    // One that was only passed on is its own provider's to dispose of.
    const dispose = given.includes(value) ? undefined : disposerOf(value);
    if (dispose) exchange.defer(() => dispose.call(value));
    exchange.scoped.set(this, value);
    return value;
  }
}

export function disposerOf(value: unknown): (() => unknown) | undefined {
  const object = value as
    | Partial<AsyncDisposable & Disposable & { dispose(): unknown }>
    | undefined;
  const dispose = object?.[Symbol.asyncDispose] ?? object?.[Symbol.dispose] ?? object?.dispose;
  return typeof dispose === 'function' ? dispose : undefined;
}
