import { Action, type Handler } from './action.ts';
import type { Context } from './context.ts';
import {
  type ActionOptions,
  type ControllerOptions,
  describeController,
  type ErrorOptions,
  type Method,
} from './decorators.ts';
import { withDefaults } from './defaults.ts';
import type { CorsOptions } from './http/cors.ts';
import { listNames, MaxiterError } from './maxiter-error.ts';
import {
  isMiddlewareClass,
  type Link,
  type Middleware,
  type MiddlewareClass,
  type MiddlewareFunction,
} from './middleware.ts';
import { joinPaths } from './path-pattern.ts';
import type { Router } from './router.ts';

/** Gives an object for a request: the same each time, or that request's own. */
export type Supplier<T = object> = (ctx: Context) => T;

export interface ScopeOptions {
  name: string;
  /** Its path from the app's root. */
  at: string;
  /** With `false`, neither it nor its children have URLs. */
  served?: boolean;
  parent?: Scope;
  cors?: CorsOptions | false;
  /** Innermost first. */
  errors?: (ErrorOptions & { owner?: Scope })[];
  /** The scope that a name, a module or a mount stands for here. Throws if there is none. */
  reach?(target: string | object): Scope;
  supply(type: MiddlewareClass): Supplier<{ handle: MiddlewareFunction }>;
}

interface Controller {
  type: Function;
  supply: Supplier;
  options: ControllerOptions;
}

/** All that the router knows of an instance: a named group of actions under a path. */
export class Scope {
  readonly router: Router;
  readonly name: string;
  readonly at: string;
  readonly served: boolean;
  readonly parent: Scope | undefined;
  readonly cors: CorsOptions | undefined;
  /** The error settings from here outward. */
  readonly errors: (ErrorOptions & { owner: Scope })[];
  /** The app's middleware, which runs once for each request from outside. */
  outerLinks: readonly Link[];
  /** The middleware of the mounts and modules from the app down to here. */
  readonly links: Link[];
  readonly actions = new Map<string, Action>();

  readonly #options: ScopeOptions;
  readonly #controllers = new Map<string, Controller>();
  readonly #foreign = new Map<string, Action>();

  constructor(router: Router, options: ScopeOptions) {
    const { parent } = options;
    this.router = router;
    this.name = options.name;
    this.at = options.at;
    this.served = options.served !== false && parent?.served !== false;
    this.parent = parent;
    this.cors = (options.cors ?? parent?.cors) || undefined;
    const own = (options.errors ?? []).map((each) => ({ ...each, owner: each.owner ?? this }));
    this.errors = [...own, ...(parent?.errors ?? [])];
    this.outerLinks = parent?.outerLinks ?? [];
    this.links = [...(parent?.links ?? [])];
    this.#options = options;
  }

  /** Readies middleware that this scope attaches, to itself or to another. */
  link(list: readonly Middleware[] = []): Link[] {
    return [list].flat().flatMap((source): Link[] => {
      if (typeof source !== 'function') {
        this.router.report(
          'MX_MIDDLEWARE_INVALID',
          `"${this.name}" lists ${String(source)} as middleware.`,
          'List a function (ctx, next) or a class with handle(). If it is undefined, look for an import cycle.',
        );
        return [];
      }
      if (!isMiddlewareClass(source))
        return [{ source, run: source, holder: () => source, owner: this }];
      const supply = this.#options.supply(source);
      return [
        { source, run: (ctx, next) => supply(ctx).handle(ctx, next), holder: supply, owner: this },
      ];
    });
  }

  addController(key: string, type: Function, supply: Supplier): void {
    const { options, actions } = describeController(type);
    const controller = { type, supply, options };
    this.#controllers.set(key, controller);
    if (options.onError || options.errorFormat) {
      this.router.table.addArea(joinPaths(this.at, options.prefix ?? ''), this, options);
    }

    for (const [method, declarations] of actions) {
      const all = declarations.map((each) => each.options);
      const merged: ActionOptions = all.reduce(withDefaults, {});
      for (const side of ['input', 'output'] as const) {
        if (all.every((each) => !each[side] || each[side] === merged[side])) continue;
        this.router.report(
          'MX_SCHEMA_INVALID',
          `The decorators of "${this.name}:${key}.${method}" name different ${side} schemas.`,
          'An action has one schema. Name it once, or make two actions.',
        );
      }
      merged.middleware = [...new Set(all.flatMap((each) => each.middleware ?? []))];
      const action = this.#addMethod(key, method, controller, merged);
      for (const { route } of declarations) {
        if (route) this.addRoute(action, route.methods, options.prefix ?? '', route.path);
      }
    }
  }

  addAction(name: string, handler: Handler, options: ActionOptions, holder?: ControllerOptions) {
    const links = this.link([...(holder?.middleware ?? []), ...(options.middleware ?? [])]);
    const action = new Action(this, name, handler, options, links, holder);
    if (this.actions.has(name)) {
      this.router.report(
        'MX_ACTION_DUPLICATE',
        `Two actions are named "${action.name}".`,
        'Give one of them another name.',
      );
    }
    this.actions.set(name, action);
    return action;
  }

  addRoute(action: Action, methods: readonly Method[], ...paths: string[]): void {
    this.router.table.add(action, methods, joinPaths(this.at, ...paths));
  }

  /** An own action. A method of a controller becomes one by being named here. */
  claim(name: string): Action | undefined {
    const known = this.actions.get(name);
    if (known) return known;
    const [key = '', method = '', more] = name.split('.');
    const controller = this.#controllers.get(key);
    const exists = typeof controller?.type.prototype[method] === 'function';
    if (!controller || !exists || more || method in Object.prototype) return undefined;
    return this.#addMethod(key, method, controller, {});
  }

  reach(target: string | object): Scope {
    if (this.#options.reach) return this.#options.reach(target);
    if (target === this.name) return this;
    throw new MaxiterError('MX_OUT_OF_REACH', `There is no instance "${String(target)}".`);
  }

  /** The action that a name such as `posts.show` or `news:posts.show` stands for here. */
  find(name: string): Action {
    const known = this.actions.get(name) ?? this.#foreign.get(name);
    if (known) return known;
    const colon = String(name).indexOf(':');
    if (colon === -1) return this.own(name);
    const action = this.reach(name.slice(0, colon)).own(name.slice(colon + 1));
    this.#foreign.set(name, action);
    return action;
  }

  own(name: string): Action {
    const action = this.actions.get(name);
    if (action) return action;
    throw new MaxiterError(
      'MX_ACTION_NOT_FOUND',
      `"${this.name}" has no action "${name}". It has ${listNames(this.actions.keys())}.`,
    );
  }

  #addMethod(key: string, method: string, controller: Controller, options: ActionOptions): Action {
    const supply = controller.supply as Supplier<Record<string, Handler>>;
    const handler: Handler = (input, ctx) => supply(ctx)[method]!(input, ctx);
    const action = this.addAction(`${key}.${method}`, handler, options, controller.options);
    action.written = controller.type.prototype[method];
    return action;
  }
}
