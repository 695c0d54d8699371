import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { OWN, OWN_FOLDER, upFrom } from '../manifest.ts';
import { pnpm } from '../pnpm.ts';

const SUFFIX = `-${OWN.version}.tgz`;

const tarballsIn = (folder: string) =>
  readdirSync(folder)
    .filter((file) => file.startsWith('maxiter-') && file.endsWith(SUFFIX))
    .sort();

/**
 * Puts the framework's packages into `target`, and gives each one's file by its name. There are
 * none if this program came from a registry.
 */
export function vendorPackages(target: string): Map<string, string> {
  const checkout = join(OWN_FOLDER, '../..');
  // Its own tarball holds the others. The copy among those does not, but lies in a workspace that does.
  const carried = upFrom(OWN_FOLDER)
    .map((folder) => join(folder, 'vendor'))
    .find((folder) => existsSync(join(folder, `maxiter-cli${SUFFIX}`)));

  if (existsSync(join(checkout, 'tooling/scripts/src/pack-tarballs.ts'))) {
    console.log('Building and packing Maxiter…');
    pnpm(checkout, ['run', 'tarballs', '--vendor', target], true);
  } else if (carried) {
    mkdirSync(target);
    for (const file of tarballsIn(carried)) copyFileSync(join(carried, file), join(target, file));
  } else return new Map();

  const nameOf = (file: string) => `@${file.slice(0, -SUFFIX.length).replace('-', '/')}`;
  return new Map(tarballsIn(target).map((file) => [nameOf(file), file]));
}
