import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folder } from './harness.ts';

it('compiles right programs and refuses wrong ones', () => {
  const here = import.meta.dirname;
  const config = {
    extends: join(here, '../tsconfig.json'),
    compilerOptions: {
      noEmit: true,
      rootDir: '/',
      typeRoots: [join(here, '../../../node_modules/@types')],
    },
    include: [join(here, 'types.fixture.ts')],
  };
  const project = folder({ 'tsconfig.json': JSON.stringify(config) });
  const { stdout, status } = spawnSync('tsc', ['-p', project], { encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
}, 120_000);
