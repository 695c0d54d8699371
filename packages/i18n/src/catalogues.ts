import { join } from 'node:path';
import {
  Environment,
  inject,
  injectable,
  Instance,
  type InstanceDescription,
  Logger,
  ModuleConfig,
  Tree,
} from '@maxiter/core';
import { Catalogue, sourceLocaleOf } from './catalogue.ts';
import type { Config } from './config.ts';
import { LocaleFiles } from './locale-files.ts';

const APP = 'app';

/** An instance that has messages. */
export interface Member {
  instance: Instance;
  catalogue: Catalogue;
  /** The folders under `modules/` that override it, the weakest first. */
  aliases: string[];
}

/** The catalogue of each importer, read and checked at boot. */
@injectable()
export class Catalogues {
  readonly members = new Map<string, Member>();
  /** It has the framework's messages beneath its own. */
  readonly app: Catalogue;
  readonly frameworkKeys: readonly string[];

  constructor(
    @inject(ModuleConfig) config: Config,
    own: Instance,
    tree: Tree,
    { root }: Environment,
    logger: Logger,
  ) {
    const files = new LocaleFiles();
    const { importers } = own;
    const app = importers.find(({ name }) => name === APP);
    this.app = new Catalogue(APP, sourceLocaleOf(app), config);
    this.app.add(join(own.folder!, 'locales'), files);
    this.app.keysAreIn('en');
    this.frameworkKeys = [...this.app.keys];

    const modulePaths = new Map(modulePathsOf(tree.describe().children));
    for (const instance of importers) {
      const { name, module, folder } = instance;
      const catalogue =
        instance === app ? this.app : new Catalogue(name, sourceLocaleOf(instance), config);
      const aliases = instance === app ? [] : [module, modulePaths.get(name)!, name];
      if (folder) catalogue.add(join(folder, 'locales'), files);
      for (const alias of aliases) catalogue.add(join(root, 'locales/modules', alias), files);
      catalogue.checkValues(files);
      this.members.set(name, { instance, catalogue, aliases });
    }
    for (const folder of new Set(importers.map((instance) => instance.folder))) {
      if (folder) files.warnOfUnread(join(folder, 'locales'));
    }
    files.report(logger);
  }

  of(instance: string): Catalogue | undefined {
    return this.members.get(instance)?.catalogue;
  }
}

/** `news/comments` is an instance of `blog/comments`. */
function modulePathsOf(instances: readonly InstanceDescription[], above = ''): [string, string][] {
  return instances.flatMap(({ name, module, children }): [string, string][] => [
    [name, above + module],
    ...modulePathsOf(children, `${above}${module}/`),
  ]);
}
