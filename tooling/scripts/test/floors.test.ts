import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { floorViolations } from '../src/floors.ts';

function check(sources) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-test-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const blank = {
    'packages/router': '',
    'packages/core': '',
    'packages/mail': '',
    'modules/a': '',
  };
  for (const [folder, source] of Object.entries({ ...blank, ...sources })) {
    mkdirSync(join(root, folder, 'src'), { recursive: true });
    writeFileSync(
      join(root, folder, 'package.json'),
      JSON.stringify({ name: `@x/${basename(folder)}` }),
    );
    writeFileSync(join(root, folder, 'src/index.ts'), source);
  }
  return floorViolations(root);
}

it('allows lower floors, and one module to use another', () => {
  expect(
    check({
      'packages/core': "import '@x/router/internal';",
      'packages/cli': "import '@x/core/internal';",
      'modules/b': "import { a } from '@x/a';",
    }),
  ).toEqual([]);
});

it.each([
  [
    { 'packages/router': "import type {\n  A,\n} from '@x/core';" },
    '(floor 1) imports @x/core (floor 2)',
  ],
  [{ 'packages/queue': "await import('@x/mail');" }, '(floor 4) imports @x/mail (floor 4)'],
  [{ 'packages/mail': "export { a } from '@x/router/internal';" }, 'no public entry point'],
  [{ 'packages/mail': "import '@x/core/internal';" }, 'no public entry point'],
  [{ 'packages/cli': "import '@x/router/internal';" }, 'no public entry point'],
  [{ 'modules/b': "import '@x/a/src/secret.ts';" }, 'no public entry point'],
  [{ 'modules/b': "import '../../a/src/index.ts';" }, 'outside its package'],
  [
    { 'modules/a': "import '@x/b';", 'modules/b': "import '@x/a';" },
    'modules/a → modules/b → modules/a',
  ],
  [{ 'packages/stray': '' }, 'has no floor'],
])('finds the fault in %j', (sources, message) => {
  expect(check(sources)[0]).toContain(message);
});
