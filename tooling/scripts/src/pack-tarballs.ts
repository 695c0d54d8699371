import { execFileSync } from 'node:child_process';
import { copyFileSync, globSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { membersOf, ROOT } from './workspace.ts';

// `--vendor` packs for a new workspace, which needs nothing but the plain tarballs.
const { values, positionals } = parseArgs({
  options: { vendor: { type: 'boolean' } },
  allowPositionals: true,
});
const target = resolve(positionals[0] ?? join(ROOT, 'artifacts'));
mkdirSync(target, { recursive: true });
for (const stale of globSync('maxiter-*.tgz', { cwd: target })) rmSync(join(target, stale));

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

const files = new Map(
  [...membersOf(ROOT).values()]
    .filter((manifest) => !manifest.private)
    .map(({ name, version }) => [name, `${name.slice(1).replace('/', '-')}-${version}.tgz`]),
);
const filters = [...files.keys()].map((name) => `--filter=${name}`);
run(ROOT, 'pnpm', 'pack', ...filters, '--pack-destination', target);

if (!values.vendor) {
  carryAllIn(join(target, files.get('@maxiter/cli')!));
  // The packages name each other by version, which pnpm would otherwise look for in a registry.
  const overrides = [...files].map(
    ([name, file]) => `  '${name}': ${JSON.stringify(`file:${join(target, file)}`)}\n`,
  );
  writeFileSync(join(target, 'overrides.yaml'), `overrides:\n${overrides.join('')}`);
}
for (const file of files.values()) console.log(join(target, file));

/** Repacks the CLI with every tarball inside, its own plain one too, for `maxiter new` to hand on. */
function carryAllIn(tarball: string): void {
  const stage = mkdtempSync(join(tmpdir(), 'maxiter-pack-'));
  try {
    run(stage, 'tar', '-xzf', tarball);
    mkdirSync(join(stage, 'package/vendor'));
    for (const file of files.values())
      copyFileSync(join(target, file), join(stage, 'package/vendor', file));
    run(stage, 'tar', '-czf', tarball, 'package');
  } finally {
    rmSync(stage, { recursive: true });
  }
}
