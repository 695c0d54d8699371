import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CliError } from '../cli-error.ts';
import { pnpm, runTool } from '../pnpm.ts';
import { type App, locate, membersOf, sourcePackagesOf } from '../project.ts';
import { manifestOf } from '../manifest.ts';

export function build(app: App): void {
  const { folder, root } = app;
  const { npm_lifecycle_event: script, npm_package_json: caller } = process.env;
  // As the app's own build script, it must not have that script run again.
  const isOwnScript = script === 'build' && caller === join(folder, 'package.json');
  const { name } = manifestOf(folder);
  if (name && root !== folder && !isOwnScript && existsSync(join(root, 'turbo.json'))) {
    const options = [`--filter=${name}...`, '--output-logs=errors-only'];
    return pnpm(root, ['exec', 'turbo', 'run', 'build', ...options]);
  }

  // Under turbo, the modules have been built already.
  const members = process.env.TURBO_HASH ? [] : membersOf(root);
  const built = new Set<string>();
  const compile = (each: string) => {
    if (built.has(each)) return;
    built.add(each);
    const used = sourcePackagesOf({ folder: each, root });
    for (const other of used) if (members.includes(other)) compile(other);
    if (each === folder || existsSync(join(each, 'tsconfig.json'))) tsc(each);
  };
  compile(folder);
}

function tsc(folder: string): void {
  const typescript = locate('typescript', folder);
  if (!typescript) {
    throw new CliError('MX_TOOL_FAILED', 'TypeScript is missing. Run: pnpm add -D typescript');
  }
  runTool(folder, process.execPath, [join(typescript, 'bin/tsc')]);
}
