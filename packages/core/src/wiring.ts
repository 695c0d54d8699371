import { Logger, type RootLogger } from '@maxiter/logger';
import { addOpenApiRoutes, Problems, Router, type Scope } from '@maxiter/router/internal';
import { Head } from '@maxiter/template/internal';
import { CommandTable } from './commands/command-table.ts';
import { Output } from './commands/command.ts';
import { AppKeys, KeyRing } from './config/app-keys.ts';
import { Environment, loadEnvironment, type Variables } from './config/environment.ts';
import { loadConfig, ModuleConfig } from './config/module-config.ts';
import { createAppLogger, readSettings } from './config/settings.ts';
import { EventBus, Events } from './events.ts';
import { type BuiltIn, Injector } from './injection/injector.ts';
import type { Token } from './injection/providers.ts';
import { Instance } from './instance.ts';
import { type Hooks, Lifecycle } from './lifecycle.ts';
import { buildTree, folderOf } from './modules/build-tree.ts';
import type { AppDefinition, LogOptions } from './modules/definition.ts';
import { dependencyOrder, resolveImports } from './modules/imports.ts';
import { checkKeys } from './modules/keys.ts';
import type { TreeNode } from './modules/tree-node.ts';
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
  /** Laid over the definition's `log`. */
  log?: LogOptions;
  /** Where commands print. The terminal by default. */
  output?: Output;
}

export const terminal: Output = {
  line: (text) => void process.stdout.write(`${text}\n`),
  error: (text) => void process.stderr.write(`${text}\n`),
};

/** An app with every decision made and checked, and nothing started. */
export class Wiring {
  readonly environment: Environment;
  readonly log: LogOptions;
  readonly logger: RootLogger;
  readonly output: Output;
  readonly shutdownTimeoutMs: number;
  readonly router: Router;
  readonly runner: Runner;
  readonly lifecycle: Lifecycle;
  readonly injector: Injector;
  readonly commands = new CommandTable();
  readonly tracer = new AppTracer();
  readonly root: TreeNode;
  /** In dependency order. */
  readonly nodes: TreeNode[];

  readonly #problems = new Problems();
  readonly #keys: KeyRing;
  readonly #views: ViewRenderer;
  readonly #events: EventBus;
  readonly #configs = new Map<TreeNode, unknown>();
  #scopes = new Map<TreeNode, Scope>();

  /** Rejects with every mistake that there is. */
  static async of(definition: AppDefinition, options: AppOptions): Promise<Wiring> {
    const wiring = new Wiring(definition, options);
    await wiring.#wire();
    try {
      wiring.#problems.throwIfAny();
    } catch (error) {
      await wiring.logger.close();
      throw error;
    }
    return wiring;
  }

  private constructor(definition: AppDefinition, options: AppOptions) {
    const { report } = this.#problems;
    const folder = folderOf(definition.root ?? '.');
    const environment = loadEnvironment(folder, { ...process.env, ...options.env }, report);
    const { http, shutdownTimeoutMs } = readSettings(definition, environment, report);
    this.environment = environment;
    this.#keys = new KeyRing(environment, report);
    this.shutdownTimeoutMs = shutdownTimeoutMs;
    this.output = options.output ?? terminal;
    this.log = { ...definition.log, ...options.log };
    this.logger = createAppLogger(this.log, environment, () => this.runner.current, report);
    this.lifecycle = new Lifecycle(this.logger);
    this.#views = new ViewRenderer(!environment.production);
    this.router = new Router({
      http,
      keys: (purpose) => this.#keys.for(purpose),
      subRequests: definition.subRequests,
      // A server whose NODE_ENV was forgotten shows its source to nobody else.
      debug: environment.production ? undefined : environment.get('NODE_ENV') ? 'all' : 'local',
      log: (level, fields, message) => this.logger[level](fields, message),
      report,
      renderer: this.#views,
    });
    this.runner = new Runner(this.router);
    this.#events = new EventBus(this.runner);
    this.injector = new Injector(this.#builtIns(), report);
    this.injector.onMade = (binding, value) => {
      this.lifecycle.add(binding.title, value);
      const hooks: Hooks = Object(value);
      if (hooks.formFields) this.router.formFields.push((ctx) => hooks.formFields!(ctx));
    };

    this.root = buildTree(definition, report);
    resolveImports(this.root, report);
    this.nodes = dependencyOrder(this.root, report);
  }

  scopeOf(node: TreeNode): Scope {
    return this.#scopes.get(node)!;
  }

  resolve<T>(node: TreeNode, token: Token<T>): T {
    return this.injector.containerOf(node).resolve(token);
  }

  async #wire(): Promise<void> {
    const { injector, router, nodes, root } = this;
    const { report } = router;
    for (const node of nodes) {
      const { models = [], providers = [] } = node.definition;
      this.#configs.set(node, await loadConfig(node, this.environment, router));
      for (const provider of new Set([...models, ...providers])) injector.provide(node, provider);
      for (const type of checkKeys(node, report)) injector.own(node, type);
    }

    this.#scopes = createScopes(root, router, injector);
    const files = new PublicFiles(!this.environment.production);
    for (const node of nodes) {
      const scope = this.scopeOf(node);
      addActions(node, scope, injector);
      addFilePages(scope, this.#views.add(node, scope, files.of(node), injector));
      this.commands.add(node, scope, injector);
      for (const type of node.definition.listeners ?? []) {
        this.#events.subscribe(node, scope, type, injector);
      }
    }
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

    await this.tracer.load();
    if (this.tracer.enabled) {
      router.trace = ({ action, instance }, run) =>
        this.tracer.span(action, { attributes: { 'maxiter.instance': instance } }, run);
    }
  }

  #builtIns(): Map<Token, BuiltIn> {
    return new Map<Token, BuiltIn>([
      [ModuleConfig, { make: (node) => this.#configs.get(node) }],
      [Environment, { make: () => this.environment }],
      [AppKeys, { make: (node) => this.#keys.lend(`"${node.name}"`) }],
      [Tracer, { make: () => this.tracer }],
      [Output, { make: () => this.output }],
      [Tree, { make: (): Tree => ({ describe: () => describeNode(this.root, this.#scopes) }) }],
      [Events, { make: (node) => this.#events.eventsOf(node) }],
      [Views, { make: (node) => this.#viewsOf(node), followsImporter: true }],
      [
        Logger,
        { make: (node) => this.logger.child({ instance: node.name }), followsImporter: true },
      ],
      [Instance, { make: (node) => this.#instanceOf(node), followsImporter: true }],
    ]);
  }

  #viewsOf(node: TreeNode): Views {
    return {
      render: async (given, data = {}, { layout = false, absoluteUrls = false } = {}) => {
        const colon = given.indexOf(':');
        const scope = this.scopeOf(colon === -1 ? node : node.reach(given.slice(0, colon)));
        const name = given.slice(colon + 1);
        return this.runner.inside(scope, `${scope.name}:${name}`, (ctx) => {
          ctx.absoluteUrls = absoluteUrls;
          ctx.page = new Head();
          return this.#views.render(ctx, { name, data }, layout);
        });
      },
    };
  }

  #instanceOf(node: TreeNode): Instance {
    const { name, definition, options, module } = node;
    const uses = (other: TreeNode) =>
      [...other.imports.values()].includes(node) ||
      (other === node.parent && other.instancesOf(module!).every((each) => each === node));
    const importers = () =>
      module && definition.keys
        ? this.nodes.filter(uses).map((other) => this.resolve(other, Instance))
        : [];
    return {
      name,
      module: definition.name ?? name,
      parent: node.parent?.name,
      at: node.at,
      folder: node.folder,
      reach: new Map(
        [...node.imports, ...node.children].map(([local, other]) => [local, other.name]),
      ),
      get importers() {
        return importers();
      },
      declared: (key) => Reflect.get(options, key) ?? Reflect.get(definition, key),
      resolve: (token) => this.resolve(node, token),
      run: (work, runOptions) =>
        this.runner.outside(
          this.scopeOf(node),
          `${name}:${runOptions?.name ?? 'run'}`,
          work,
          runOptions,
        ),
    };
  }
}
