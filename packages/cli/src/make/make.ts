import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { CliError, usageError } from '../cli-error.ts';
import { install, runTool } from '../pnpm.ts';
import type { Kind } from '../program.ts';
import type { App } from '../project.ts';
import { shown } from '../text-file.ts';
import { parseFields } from './fields.ts';
import { prepareFormatting } from './formatter.ts';
import { GENERATORS } from './generators.ts';
import { Plan } from './plan.ts';

export interface MakeOptions {
  kind: Kind;
  name: string;
  fields: string[];
  in?: string;
  force?: boolean;
  dryRun?: boolean;
  install: boolean;
  ownCommands: string[];
}

export async function make(app: App, options: MakeOptions): Promise<void> {
  const { kind, name, fields: words, ownCommands } = options;
  const hasTable = kind === 'resource' || kind === 'model';
  if (words.length > 0 && !hasTable && kind !== 'migration') {
    throw usageError(`"make ${kind}" takes no fields. Join the words of a name with "-".`);
  }
  const given = parseFields(words);
  const fields = hasTable && given.length === 0 ? parseFields(['name']) : given;
  const plan = new Plan(options.force ?? false);
  const note = GENERATORS[kind]({ app, plan, name, fields, place: options.in, ownCommands });

  const listing = [...plan.changes]
    .map(([file, { verb }]) => `${verb.padEnd(9)} ${shown(file)}`)
    .sort()
    .join('\n');
  if (options.dryRun) return console.log(`${listing}\n\nNothing was written.`);

  const format = prepareFormatting(app.root, plan);
  try {
    plan.apply();
    format();
    if (plan.needsInstall && options.install) installFor(app, plan);
  } catch (error) {
    plan.undo();
    if (!(error instanceof CliError)) throw error;
    throw new CliError(
      error.code,
      `${error.message}\nNothing was changed. --no-install leaves the packages to you.`,
    );
  }
  const reminder =
    plan.needsInstall && !options.install && 'Install the new packages before you run it.';
  console.log([listing, note, reminder].filter(Boolean).join('\n\n'));
}

function installFor({ root, folder }: App, plan: Plan): void {
  const usesPnpm = ['pnpm-workspace.yaml', 'pnpm-lock.yaml'].some((file) =>
    plan.has(join(root, file)),
  );
  if (!usesPnpm && !plan.has(join(root, 'package-lock.json'))) {
    throw new CliError(
      'MX_TOOL_FAILED',
      'This needs new packages, and the project uses neither pnpm nor npm.',
    );
  }
  plan.keep(join(root, usesPnpm ? 'pnpm-lock.yaml' : 'package-lock.json'));
  if (usesPnpm) install(root);
  else runTool(root, 'npm', ['install'], true);
  // A running `dev` restarted before the packages were there.
  const now = new Date();
  utimesSync(join(folder, 'src/app.ts'), now, now);
}
