import type { LoggerOptions } from '@maxiter/logger';
import type { Context, CorsOptions, HttpOptions, Middleware, Routes } from '@maxiter/router';
import type { Callable, ErrorOptions, Schema, SubRequestLimits } from '@maxiter/router/internal';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { FastifyInstance } from 'fastify';
import type { CommandClass } from '../commands/command.ts';
import type { Class, Provider, Token } from '../injection/providers.ts';
import type { Instance } from '../instance.ts';

/** Keys that other packages add to modules, by declaration merging. */
export interface ModuleKeys {}

/** Keys that other packages add to mounts, by declaration merging. */
export interface MountKeys {}

/** Tells core about a key that a module reads from those that import it. */
export interface KeyRule {
  /** Where it is written. On the module by default. */
  on?: 'module' | 'mount';
  /** Says what is wrong with a value, one sentence for each fault. */
  check?(value: never): string[];
  /** The classes in a value, which become providers of the instance that declares it. */
  classes?(value: never): Class[];
}

export type Helper = (ctx: Context, ...args: never[]) => unknown;
type Controllers = Record<string, Class>;
type ConfigOf<Config> = Config extends Schema ? StandardSchemaV1.InferInput<Config> : never;

/** A module's table of contents. */
export interface ModuleDefinition<
  Config extends Schema | undefined = Schema | undefined,
  Own extends Controllers = Controllers,
>
  extends ModuleKeys, ErrorOptions {
  /** Letters, digits, `-` and `_`. The default name of its instances. */
  name: string;
  /** The folder that holds `views/`, `public/` and `locales/`. */
  root?: URL | string;
  config?: Config;
  /** The modules whose exports and actions it uses. The app mounts them. */
  imports?: readonly (Module | OptionalImport)[];
  /** Modules that it stands in for: whoever imports one of them may be given this. */
  implements?: readonly Module[];
  /** Modules mounted inside each of its instances. */
  modules?: readonly Mount[];
  controllers?: Own;
  models?: readonly Class[];
  providers?: readonly Provider[];
  /** What its importers and its parent may inject. */
  exports?: readonly Token[];
  /** Covers its actions and those of its children. */
  middleware?: readonly Middleware[];
  cors?: CorsOptions | false;
  /** Routes besides those of decorators. */
  routes?: (routes: Routes) => void;
  /** Classes with `@on` methods. */
  listeners?: readonly Class[];
  commands?: Record<string, CommandClass>;
  /** For its own views and those of its importers: functions, or classes with such a `handle`. */
  helpers?: Record<string, Helper | Class<{ handle: Helper }>>;
  /** What a module that imports it as `optional` is given, as its own, where it is not mounted. */
  whenAbsent?: Pick<ModuleDefinition, 'providers' | 'helpers'>;
  /** The keys that it adds to its importers. */
  keys?: Record<string, KeyRule>;
  /** Registers plug-ins and hooks, for the whole server, before the routes are added. */
  fastify?: (server: FastifyInstance, instance: Instance) => unknown;
  /** Runs after the instance's providers have started. */
  onBoot?: (instance: Instance) => unknown;
  /** Runs before they stop. */
  onShutdown?: (instance: Instance) => unknown;
}

/** The root module, and the settings that hold for the whole app. */
export interface AppDefinition<
  Config extends Schema | undefined = Schema | undefined,
  Own extends Controllers = Controllers,
>
  extends Omit<ModuleDefinition<Config, Own>, 'name'>, Callable<Own> {
  /** Which instance each of the app's own imports stands for. */
  bind?: Record<string, string>;
  http?: HttpOptions;
  subRequests?: SubRequestLimits;
  log?: LogOptions;
  /** How long a shutdown may take. `SHUTDOWN_TIMEOUT_MS`, else 10,000. */
  shutdownTimeoutMs?: number;
}

/** How the app logs. */
export interface LogOptions extends Omit<LoggerOptions, 'context' | 'root'> {
  /** Logs each request. On by default. */
  access?: boolean;
  /** @internal For a command whose standard output is data. */
  insteadOfStdout?: LoggerOptions['destination'];
}

/** Where and how a module is mounted. */
export interface MountOptions<Config = unknown> extends MountKeys, ErrorOptions {
  /** The instance's name. The module's by default. */
  as?: string;
  /** Its path under the parent's. `/` by default; `false` gives it and its children no URLs. */
  at?: string | false;
  /** Outranks the environment, which can supply whatever is left out. */
  config?: Partial<Config>;
  /** Covers its actions and those of its children. */
  middleware?: readonly Middleware[];
  cors?: CorsOptions | false;
  /** Further children. */
  modules?: readonly Mount[];
  /** Which instance an import stands for, here and in the children: `{ blog: 'news' }`. */
  bind?: Record<string, string>;
}

/** What `defineModule` gives. Call it to mount it. */
export interface Module<Config = never, Own = unknown> extends Callable<Own> {
  (options?: MountOptions<Config>): Mount<Own>;
  /** What it was defined with, for tools. */
  readonly definition: Readonly<ModuleDefinition>;
}

/** A module with its options, for a `modules` list. */
export interface Mount<Own = unknown> extends Callable<Own> {
  /** @internal */
  readonly module: Module;
  /** @internal */
  readonly options: MountOptions;
}

/** What `optional` gives. */
export interface OptionalImport {
  /** @internal */
  readonly optional: Module;
}

/** Defines a module. Nothing is checked or started until an app that mounts it boots. */
export function defineModule<
  Config extends Schema | undefined = undefined,
  Own extends Controllers = Record<never, never>,
>(definition: ModuleDefinition<Config, Own>): Module<ConfigOf<Config>, Own> {
  const module: Module = Object.assign(
    (options: MountOptions = {}): Mount => ({ module, options }),
    { definition },
  );
  return module as Module<ConfigOf<Config>, Own>;
}

/** Defines an app, for `createApp` or `runApp`. */
export function defineApp<
  Config extends Schema | undefined = undefined,
  Own extends Controllers = Record<never, never>,
>(definition: AppDefinition<Config, Own>): AppDefinition<Config, Own> {
  return definition;
}

/** An import that the app need not mount. Without it, its exports are injected as `undefined`. */
export function optional(module: Module): OptionalImport {
  return { optional: module };
}

export const isModule = (value: unknown): value is Module =>
  typeof value === 'function' && 'definition' in value;

export const isMount = (value: unknown): value is Mount =>
  isModule((value as Mount | undefined)?.module);
