import { execFileSync } from 'node:child_process';
import { globSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { membersOf, ROOT } from './workspace.ts';

const target = resolve(process.argv[2] ?? join(ROOT, 'artifacts'));
mkdirSync(target, { recursive: true });
for (const stale of globSync('maxiter-*.tgz', { cwd: target })) rmSync(join(target, stale));

const overrides = ['overrides:'];
for (const [folder, { name, version, private: unpublished }] of membersOf(ROOT)) {
  if (unpublished) continue;
  const file = join(target, `${name.slice(1).replace('/', '-')}-${version}.tgz`);
  execFileSync('pnpm', ['pack', '--out', file], {
    cwd: join(ROOT, folder),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  overrides.push(`  '${name}': ${JSON.stringify(`file:${file}`)}`);
  console.log(file);
}
// The packages name each other by version, which pnpm would otherwise look for in a registry.
writeFileSync(join(target, 'overrides.yaml'), `${overrides.join('\n')}\n`);
