import { hash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CliError, usageError } from '../cli-error.ts';
import type { App } from '../project.ts';
import { loadApp } from '../run/load-app.ts';
import { readText, shown } from '../text-file.ts';
import { originalOf, viewsOf, wire } from './wire.ts';

const normalText = (file: string) => readText(file).replace(/\r\n?/g, '\n');

/** The same for a file whatever its encoding and line ends. */
export const fingerprintOf = (file: string) => hash('sha256', normalText(file)).slice(0, 12);

/** The fingerprint that an override's original had when it was ejected. */
export const recordedIn = (file: string) =>
  /Ejected from \S.* at ([\da-f]{12})\b/.exec(readText(file))?.[1];

export async function eject(app: App, given: string, { force }: { force?: boolean }) {
  const wiring = await wire(await loadApp(app));
  const { root } = wiring;
  const [instance = '', ...rest] = given.split(':');
  const node = root.reach(instance);
  if (node === root) throw usageError("The app's own views need no override.");
  if (!root.folder) throw usageError('The app needs a `root` to hold views/.');

  const views = viewsOf(wiring, node);
  const name = rest
    .join(':')
    .normalize()
    .replace(/\.eta$/, '');
  const original = views.has(name) && originalOf(views.find(name));
  if (!original) {
    const names = views.names.filter((each) => originalOf(views.find(each))).sort();
    const list = names.map((each) => `\n  ${node.name}:${each}`).join('') || ' none.';
    throw usageError(`"${given}" is no view of a module. "${node.name}" has:${list}`);
  }

  const file = join(root.folder, 'views/modules', node.name, `${name}.eta`);
  if (existsSync(file) && !force) {
    throw new CliError('MX_FILE_EXISTS', `${shown(file)} exists. --force overwrites it.`);
  }
  const source = `${node.definition.name}:${name} at ${fingerprintOf(original.file)}`;
  const note = `<% /* Ejected from ${source}, which "maxiter check" compares. */ -%>\n`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, note + normalText(original.file));
  console.log(`create  ${shown(file)}`);

  const others = wiring.nodes.filter(
    (each) =>
      each !== node &&
      viewsOf(wiring, each).has(name) &&
      viewsOf(wiring, each).find(name).file === file,
  );
  if (others.length > 0)
    console.log(`It also holds for ${others.map((each) => each.name).join(', ')}.`);
}
