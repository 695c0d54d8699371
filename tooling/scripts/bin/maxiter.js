#!/usr/bin/env node
// The repository's `maxiter`, for `pnpm maxiter`, `npx .` and `npx git+…`. It needs only Node 20 and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = resolve(dirname(fileURLToPath(import.meta.url)), '../../..');
const { npm_lifecycle_event: script, INIT_CWD } = process.env;
// pnpm runs a script in the root, wherever it was asked for.
const cwd = (script === 'maxiter' && INIT_CWD) || process.cwd();

function run(folder, command, ...args) {
  const shell = command === 'npx' && process.platform === 'win32';
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: folder, shell });
  if (status === 0) return;
  throw new Error(`"${command} ${args.join(' ')}" failed.\n${error ?? `${stdout}${stderr}`}`);
}

/** npm packs no pnpm lockfile, so what it took from git cannot be built. Its own lockfile names the commit. */
function cloneAgain(folder) {
  const { packages } = JSON.parse(readFileSync(join(root, '../.package-lock.json'), 'utf8'));
  const { resolved = '' } = packages[`node_modules/${basename(root)}`] ?? {};
  const [, url, commit] = /^(?:git\+)?(.+)#([\da-f]{40,})$/.exec(resolved) ?? [];
  if (!url) throw new Error('Run this from a checkout, or as: npx git+<url of the repository>');
  console.log(`Fetching Maxiter at ${commit.slice(0, 7)}…`);
  run(folder, 'git', 'clone', '--quiet', '--no-checkout', '--', url, '.');
  run(folder, 'git', 'checkout', '--quiet', '--detach', commit);
}

/** Runs the sources, which need no build, on the checkout's own Node 24. */
function runIn(checkout) {
  const node = join(checkout, 'node_modules/node/bin', basename(process.execPath));
  if (!existsSync(node) || !existsSync(join(checkout, 'packages/cli/node_modules'))) {
    console.log('Installing what builds Maxiter…');
    run(checkout, 'npx', '--yes', 'pnpm@12', 'install', '--frozen-lockfile', '--prefer-offline');
  }
  const args = [join(checkout, 'packages/cli/src/main.ts'), ...process.argv.slice(2)];
  process.exitCode = spawnSync(node, args, { cwd, stdio: 'inherit' }).status ?? 1;
}

const isCheckout = existsSync(join(root, 'pnpm-lock.yaml'));
if (isCheckout && script === 'maxiter') {
  // pnpm has installed, and this is its Node 24. In one process, signals reach a server.
  process.chdir(cwd);
  await import(pathToFileURL(join(root, 'packages/cli/src/main.ts')).href);
} else {
  const clone = isCheckout ? undefined : mkdtempSync(join(tmpdir(), 'maxiter-clone-'));
  // Ctrl-C ends the running step, and the clone is still removed.
  process.on('SIGINT', () => {});
  try {
    if (clone) cloneAgain(clone);
    runIn(clone ?? root);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    if (clone) rmSync(clone, { recursive: true, force: true });
  }
}
