import { existsSync } from 'node:fs';
import { basename, join, matchesGlob } from 'node:path';
import { parseDocument } from 'yaml';
import { CliError } from '../cli-error.ts';
import { manifestOf } from '../manifest.ts';
import { type App, membersOf, patternsOf } from '../project.ts';
import { render, renderFolder, SHARED_TSCONFIG } from '../templates.ts';
import { lineEndOf, shown } from '../text-file.ts';
import type { Name } from './names.ts';
import type { Plan } from './plan.ts';
import { rangeOf, Target } from './target.ts';

/** Instances that the framework keeps for itself, and the first words of its commands. */
const RESERVED = ['app', 'maxiter', 'call', 'help', 'serve'];

export const moduleFolder = ({ root }: App, name: Name) => join(root, 'modules', name.kebab);

/** Plans an empty module as a package of the workspace, and its mount in the app. */
export function createModule(app: App, plan: Plan, name: Name, options: string): Target {
  const folder = moduleFolder(app, name);
  const packageName = packageNameOf(app, name);
  const rival = membersOf(app.root).find(
    (each) => each !== folder && manifestOf(each).name === packageName,
  );
  if (rival || RESERVED.includes(name.kebab)) {
    const holder = rival ? shown(rival) : 'the framework';
    throw new CliError(
      'MX_MAKE_FAILED',
      `"${name.kebab}" is taken by ${holder}. Choose another name.`,
    );
  }
  joinWorkspace(app, plan, name);

  const data = {
    name,
    packageName,
    options,
    maxiter: rangeOf('@maxiter/core', app),
    tsconfig: existsSync(join(app.root, 'tsconfig.base.json'))
      ? SHARED_TSCONFIG
      : render('workspace/tsconfig.base.json', {}),
  };
  for (const [path, text] of renderFolder('module', data)) plan.create(join(folder, path), text);
  plan.needsInstall = true;
  new Target(app, plan).mount(name.camel, packageName, `(${options})`, 'workspace:*');
  return new Target(app, plan, folder, 'src/index.ts');
}

/** In the app's scope, else in one named like the workspace. */
function packageNameOf({ folder, root }: App, name: Name): string {
  const scope = /^@([^/]+)\//.exec(manifestOf(folder).name ?? '')?.[1];
  const own = existsSync(join(root, 'package.json')) ? manifestOf(root).name : undefined;
  const plain = (own ?? basename(root))
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  return `@${scope ?? plain ?? 'app'}/${name.kebab}`;
}

function joinWorkspace({ root }: App, plan: Plan, name: Name): void {
  const file = join(root, 'pnpm-workspace.yaml');
  if (!existsSync(file)) {
    if (existsSync(join(root, 'pnpm-lock.yaml')))
      return plan.create(file, 'packages:\n  - modules/*\n');
    throw new CliError(
      'MX_MAKE_FAILED',
      'A new module is a package of a pnpm workspace, and this project does not use pnpm. To generate into the app itself, add --in app.',
    );
  }
  const patterns = patternsOf(root);
  if (patterns.some((pattern) => matchesGlob(`modules/${name.kebab}`, pattern))) return;
  const before = plan.read(file);
  const document = parseDocument(before);
  if (patterns.length > 0) document.addIn(['packages'], 'modules/*');
  else document.set('packages', ['modules/*']);
  plan.update(file, document.toString({ lineWidth: 0 }).replaceAll(/\r?\n/g, lineEndOf(before)));
}
