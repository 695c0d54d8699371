import { Logger, type RootLogger } from '@maxiter/logger';
import type { BootProblem, Middleware } from '@maxiter/router';
import {
  addOpenApiRoutes,
  listNames,
  Problems,
  Router,
  type Scope,
} from '@maxiter/router/internal';
import { instanceOf, viewsOf } from './built-ins.ts';
import { CommandTable } from './commands/command-table.ts';
import { AppOutput, Output, type Printer, terminal } from './commands/output.ts';
import { Prompt, terminalPrompt } from './commands/prompt.ts';
import { AppKeys, KeyRing } from './config/app-keys.ts';
import { Environment, loadEnvironment, type Variables } from './config/environment.ts';
import { hideSecrets } from './config/hide-secrets.ts';
import { loadConfig, ModuleConfig } from './config/module-config.ts';
import { createAppLogger, readSettings } from './config/settings.ts';
import { EventBus, Events } from './events.ts';
import { attachHooks, type Hooks } from './hooks.ts';
import { type BuiltIn, Injector } from './injection/injector.ts';
import type { Replacement, Token } from './injection/providers.ts';
import { Instance } from './instance.ts';
import { Lifecycle } from './lifecycle.ts';
import { buildTree, folderOf } from './modules/build-tree.ts';
import type { AppDefinition, LogOptions } from './modules/definition.ts';
import { dependencyOrder, resolveImports } from './modules/imports.ts';
import { checkKeys } from './modules/keys.ts';
import type { TreeNode } from './modules/tree-node.ts';
import { checkVersions } from './modules/versions.ts';
import { AppMeter, Meter } from './meter.ts';
import { Monitor } from './monitor.ts';
import { Runner } from './runner.ts';
import { AppTracer, Tracer } from './tracer.ts';
import { describeNode, Tree } from './tree.ts';
import { addHealthRoutes } from './web/operations.ts';
import { PublicFiles } from './web/public-files.ts';
import { addActions, addFilePages, createScopes } from './web/scopes.ts';
import { ViewRenderer, Views } from './web/views.ts';

/** What a test or a host program may change about an app. */
export interface AppOptions {
  /** Laid over `process.env`. */
  env?: Variables;
  /** Laid over the config of instances, by their full names. */
  config?: Record<string, object | undefined>;
  /** Laid over the definition's `log`. */
  log?: LogOptions;
  /** Where commands print. The terminal by default. */
  output?: Printer;
  /** Providers in place of those that the modules declare. */
  replace?: readonly Replacement[];
  /** Runs before the app's own. */
  middleware?: readonly Middleware[];
}

/** An app with every decision made and checked, and nothing started. */
export class Wiring {
  readonly environment: Environment;
  readonly log: LogOptions;
  readonly logger: RootLogger;
  readonly output: AppOutput;
  readonly shutdownTimeoutMs: number;
  readonly router: Router;
  readonly runner: Runner;
  readonly lifecycle: Lifecycle;
  readonly injector: Injector;
  readonly views: ViewRenderer;
  readonly commands = new CommandTable();
  readonly tracer = new AppTracer();
  readonly meter: AppMeter;
  readonly root: TreeNode;
  /** In dependency order. */
  readonly nodes: TreeNode[];

  /** Each long-lived object, since any may have hooks. */
  readonly hooks = new Set<Hooks>();
  /** What the help calls the program. */
  program = 'app';

  readonly #problems = new Problems();
  readonly #keys: KeyRing;
  readonly #events: EventBus;
  readonly #configs = new Map<TreeNode, unknown>();
  #scopes = new Map<TreeNode, Scope>();

  /** Rejects with every mistake that there is. */
  static async of(definition: AppDefinition, options: AppOptions): Promise<Wiring> {
    const wiring = new Wiring(definition, options);
    await wiring.#wire(options);
    try {
      wiring.#problems.throwIfAny();
    } catch (error) {
      // A line that was passed over may be why a setting is missing.
      wiring.logWarnings();
      await wiring.logger.close();
      throw error;
    }
    return wiring;
  }

  private constructor(definition: AppDefinition, options: AppOptions) {
    const { report } = this.#problems;
    const folder = folderOf(definition.root ?? '.');
    const environment = loadEnvironment(folder, options.env, this.#problems);
    const { http, shutdownTimeoutMs } = readSettings(definition, environment, report);
    this.environment = environment;
    this.#keys = new KeyRing(environment, report);
    this.shutdownTimeoutMs = shutdownTimeoutMs;
    this.output = new AppOutput(options.output ?? terminal);
    this.log = { ...definition.log, ...options.log };
    this.logger = createAppLogger(this.log, environment, () => this.runner.current, report);
    this.meter = new AppMeter(this.logger);
    this.lifecycle = new Lifecycle(this.logger);
    this.views = new ViewRenderer(!environment.production, this.tracer);
    this.router = new Router({
      http,
      keys: (purpose) => this.#keys.for(purpose),
      subRequests: definition.subRequests,
      // A server whose NODE_ENV was forgotten shows its source to nobody else.
      debug: environment.production ? undefined : environment.get('NODE_ENV') ? 'all' : 'local',
      log: (level, fields, message) => this.logger[level](fields, message),
      report,
      renderer: this.views,
    });
    this.runner = new Runner(this.router);
    this.#events = new EventBus(this.runner);
    this.injector = new Injector(this.#builtIns(), options.replace ?? [], this.#problems);
    this.injector.onMade = (binding, value) => {
      const { type } = binding.recipe;
      // A controller's `dispose` may be an action.
      const isOwn =
        type && !Object.values(binding.node.definition.controllers ?? {}).includes(type);
      this.lifecycle.add(binding.title, value, isOwn);
      if (Object(value) !== value || this.hooks.has(value as Hooks)) return;
      this.hooks.add(value as Hooks);
      attachHooks(value as Hooks, binding.title, this.router);
    };

    this.root = buildTree(definition, report);
    resolveImports(this.root, report);
    this.nodes = dependencyOrder(this.root, report);
    checkVersions([folder, ...this.nodes.flatMap((node) => node.folder ?? [])], report);
  }

  /** Mistakes that do not stop the boot. */
  get warnings(): BootProblem[] {
    return [...this.#problems.warnings.values()];
  }

  logWarnings(): void {
    for (const { code, message, fix } of this.warnings)
      this.logger.warn({ code }, `${message} ${fix}`);
  }

  scopeOf(node: TreeNode): Scope {
    return this.#scopes.get(node)!;
  }

  resolve<T>(node: TreeNode, token: Token<T>): T {
    return this.injector.containerOf(node).resolve(token);
  }

  async #wire({ middleware = [], config = {} }: AppOptions): Promise<void> {
    const { injector, router, nodes, root } = this;
    const { report } = router;
    for (const name of Object.keys(config).filter((each) => !root.all.has(each))) {
      report(
        'MX_CONFIG_INVALID',
        `There is config for "${name}", which is no instance.`,
        `Name one of ${listNames(root.all.keys())}.`,
      );
    }
    for (const node of nodes) {
      const { models = [], providers = [] } = node.definition;
      this.#configs.set(
        node,
        await loadConfig(node, config[node.name], this.environment, router, this.#problems),
      );
      const standIns = node.absent.flatMap(
        ({ definition }) => definition.whenAbsent?.providers ?? [],
      );
      for (const provider of new Set([...standIns, ...models, ...providers]))
        injector.provide(node, provider);
      for (const type of checkKeys(node, report)) injector.own(node, type);
    }

    this.#scopes = createScopes(root, router, injector, middleware, this.#problems);
    const files = new PublicFiles(!this.environment.production);
    for (const node of nodes) {
      const scope = this.scopeOf(node);
      addActions(node, scope, injector, this.#problems);
      addFilePages(scope, this.views.add(node, scope, files.of(node), injector));
      this.commands.add(node, scope, injector);
      for (const type of node.definition.listeners ?? []) {
        this.#events.subscribe(node, scope, type, injector);
      }
    }
    this.views.checkRoutes(router, this.#problems);
    addOpenApiRoutes(this.scopeOf(root));

    // With no parent, it is covered by no middleware.
    const own = router.addScope({
      name: 'maxiter',
      at: '/',
      supply: (type) => injector.use(root, type).supplier(),
    });
    files.addRoutes(own, root);
    addHealthRoutes(own, this.lifecycle);

    router.compile();
    injector.link(nodes);

    const keyUser =
      injector.bindings.find(({ recipe }) => recipe.needs.some((need) => need?.token === AppKeys))
        ?.holder ?? router.actions.find((action) => action.options.signed);
    if (keyUser) this.#keys.require(`"${keyUser.name}"`, report);

    await this.meter.load();
    await this.tracer.load();
    if (this.tracer.enabled) this.#traceSubRequests();
  }

  #traceSubRequests(): void {
    this.router.trace = (ctx, run) =>
      this.tracer.span(ctx.action, { attributes: { 'maxiter.instance': ctx.instance } }, run, ctx);
  }

  #monitor(): Monitor {
    return {
      onSpan: (listener) => {
        this.tracer.listeners.push(listener);
        this.#traceSubRequests();
      },
      onLog: (listener) => this.logger.onEntry(listener),
      obstacles: () => this.lifecycle.obstacles(),
      configOf: (name) =>
        hideSecrets(this.#configs.get(this.root.all.get(name) ?? this.root.reach(name))),
    };
  }

  #builtIns(): Map<Token, BuiltIn> {
    return new Map<Token, BuiltIn>([
      [ModuleConfig, { make: (node) => this.#configs.get(node) }],
      [Environment, { make: () => this.environment }],
      [AppKeys, { make: (node) => this.#keys.lend(`"${node.name}"`) }],
      [Tracer, { make: () => this.tracer }],
      [Meter, { make: () => this.meter }],
      [Output, { make: () => this.output }],
      [Prompt, { make: () => terminalPrompt }],
      [Monitor, { make: () => this.#monitor() }],
      [Tree, { make: (): Tree => ({ describe: () => describeNode(this.root, this.#scopes) }) }],
      [Events, { make: (node) => this.#events.eventsOf(node) }],
      [Views, { make: (node) => viewsOf(this, node), followsImporter: true }],
      [
        Logger,
        { make: (node) => this.logger.child({ instance: node.name }), followsImporter: true },
      ],
      [Instance, { make: (node) => instanceOf(this, node), followsImporter: true }],
    ]);
  }
}
