import { globSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { usageError } from '../cli-error.ts';
import { dependenciesOf, manifestOf, OWN, upFrom } from '../manifest.ts';
import { type App, isApp, membersOf } from '../project.ts';
import { callsOf, parse } from '../syntax.ts';
import { render, VERSIONS } from '../templates.ts';
import { pathFrom, readText } from '../text-file.ts';
import { DefinitionFile } from './definition-file.ts';
import { Name } from './names.ts';
import type { Plan } from './plan.ts';

/** How the app mounts what generated code imports, with whatever that imports before it. */
const MOUNTS = {
  database: [['database', '()']],
  queue: [
    ['database', '()'],
    ['queue', '({ config: { worker: true } })'],
  ],
} as const;

/** The module or the app that something is made in. */
export class Target {
  readonly folder: string;
  readonly plan: Plan;
  readonly app: App;
  readonly definition: DefinitionFile;
  readonly extension: string;

  constructor(app: App, plan: Plan, folder = app.folder, file = 'src/app.ts') {
    this.app = app;
    this.plan = plan;
    this.folder = folder;
    this.definition = new DefinitionFile(join(folder, file), plan);
    const tsconfig = join(folder, 'tsconfig.json');
    const takesTs =
      plan.has(tsconfig) && /"extends"|"rewriteRelativeImportExtensions"/.test(plan.read(tsconfig));
    this.extension = this.definition.extension ?? (takesTs ? 'ts' : 'js');
  }

  /** The module of that name, else the one that holds the working directory, else the app. */
  static find(app: App, plan: Plan, name: string | undefined): Target {
    const modules = membersOf(app.root).filter((folder) => !isApp(folder) && definitionIn(folder));
    const bare = (folder: string) => manifestOf(folder).name?.replace(/^@.*\//, '');
    const wanted =
      name !== undefined && /^[a-z][\w -]*$/i.test(name) ? Name.parse(name).kebab : name;
    const folder =
      name === undefined
        ? upFrom(process.cwd()).find((each) => each === app.folder || modules.includes(each))
        : [...modules, app.folder].find((each) =>
            [basename(each), bare(each), manifestOf(each).name].some(
              (own) => own === name || own === wanted,
            ),
          );
    if (folder && folder !== app.folder) return new Target(app, plan, folder, definitionIn(folder));
    if (folder || name === undefined || name === 'app') return new Target(app, plan);
    const names = ['app', ...modules.map((each) => basename(each))].join(', ');
    throw usageError(`There is no module "${name}" in this workspace. --in takes ${names}.`);
  }

  get isApp(): boolean {
    return this.folder === this.app.folder;
  }

  get manifestFile(): string {
    return join(this.folder, 'package.json');
  }

  /** What its tests hand to `testApp`, and how they import it. */
  get subject(): { name: string; import: string } {
    const { exportName, file } = this.definition;
    const name = (!this.isApp && exportName) || (this.isApp ? 'app' : 'subject');
    const from = this.#specifier(join(this.folder, 'test'), file);
    return {
      name,
      import: `import ${name === exportName && !this.isApp ? `{ ${name} }` : name} from '${from}';`,
    };
  }

  write(path: string, template: string, data: object): void {
    const text = render(template, { ...data, ext: this.extension });
    this.plan.create(join(this.folder, path), text);
    if (text.includes("from 'zod'")) this.depend('zod', 'dependencies');
    if (path.startsWith('views/')) this.#needRoot();
    if (!path.startsWith('test/')) return;
    this.depend('@maxiter/testing', 'devDependencies');
    if (!dependenciesOf(manifestOf(this.app.root)).vitest) this.depend('vitest', 'devDependencies');
  }

  /** Writes a source file, and imports its export into the definition. */
  add(path: string, template: string, data: object, exported: string): string {
    this.write(path, template, data);
    const from = this.#specifier(dirname(this.definition.file), join(this.folder, path));
    return this.definition.import(exported, from);
  }

  /** Imports an infrastructure module, and has the app mount it. */
  use(module: keyof typeof MOUNTS): void {
    const name = `@maxiter/${module}`;
    const app = this.isApp ? this : new Target(this.app, this.plan);
    this.definition.addItem('imports', this.definition.import(module, name));
    if (!this.isApp)
      for (const group of ['peerDependencies', 'devDependencies'] as const)
        this.depend(name, group);
    for (const [each, call] of MOUNTS[module]) app.mount(each, `@maxiter/${each}`, call);
  }

  mount(exported: string, from: string, call: string, range?: string): void {
    this.depend(from, 'dependencies', range);
    const local = this.definition.import(exported, from);
    this.definition.addItem('modules', local, local + call);
  }

  depend(
    name: string,
    group: 'dependencies' | 'devDependencies' | 'peerDependencies',
    range = rangeOf(name, this.app),
  ) {
    const manifest = this.plan.manifest(this.manifestFile);
    if (manifest[group]?.[name] || manifest.dependencies?.[name]) return;
    const entries = Object.entries({ ...manifest[group], [name]: range });
    manifest[group] = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
    this.plan.updateManifest(this.manifestFile, manifest);
  }

  #needRoot(): void {
    if (this.definition.has('root')) return;
    const up = pathFrom(dirname(this.definition.file), this.folder);
    this.definition.addKey('root', `new URL('${up}', import.meta.url)`);
  }

  #specifier(folder: string, file: string): string {
    const path = pathFrom(folder, file).replace(/\.ts$/, `.${this.extension}`);
    return path.startsWith('.') ? path : `./${path}`;
  }
}

/** The version to ask for: the app's own choice, unless that is a path, which holds only there. */
export function rangeOf(name: string, app: App): string {
  const used = dependenciesOf(manifestOf(app.folder));
  const isFramework = name.startsWith('@maxiter/');
  const range = used[name] ?? (isFramework ? used['@maxiter/core'] : undefined);
  if (range && !/^(file|link):/.test(range)) return range;
  return isFramework ? `^${OWN.version}` : VERSIONS[name as keyof typeof VERSIONS];
}

function definitionIn(folder: string): string | undefined {
  const defines = (path: string) => {
    const text = readText(join(folder, path));
    // A file that does not parse is taken, so that its fault is what gets reported.
    const { program, fault } = text.includes('defineModule') ? parse(path, text) : {};
    return fault || (program && callsOf(program, 'defineModule').length > 0);
  };
  const files = globSync('src/*.ts', { cwd: folder }).sort();
  return [...files.filter((path) => basename(path) === 'index.ts'), ...files].find(defines);
}
