import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { carryAllInCli, packAll, PUBLISHED, writeOverrides } from './tarballs.ts';
import { ROOT } from './workspace.ts';

// `--vendor` packs for a new workspace, which needs nothing but the plain tarballs.
const { values, positionals } = parseArgs({
  options: { vendor: { type: 'boolean' } },
  allowPositionals: true,
});
const target = resolve(positionals[0] ?? join(ROOT, 'artifacts'));
packAll(target);
if (!values.vendor) {
  carryAllInCli(target);
  writeOverrides(target);
}
for (const { tarball } of PUBLISHED) console.log(join(target, tarball));
