import { execFile, spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ROOT } from '../src/workspace.ts';

const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd }).catch((error) =>
    Promise.reject(new Error(error.stdout + error.stderr)),
  );

/** The README's code blocks that begin with a comment naming their file. */
const readmeFiles = () =>
  [
    ...readFileSync(join(ROOT, 'README.md'), 'utf8').matchAll(
      /```\w*\n(?:\/\/|<!--) ([\w./]+)(?: -->)?\n([^]*?)```/g,
    ),
  ].map(([, name, text]) => [name, text]);

// It installs from the registry, so it runs only where TEST_INSTALL is set.
describe.runIf(process.env.TEST_INSTALL)(
  'installed from the tarballs, outside the checkout',
  () => {
    let folder;
    const write = (name, text) => {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    };

    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'maxiter-outside-'));
      await run(
        ROOT,
        process.execPath,
        'tooling/scripts/src/pack-tarballs.ts',
        join(folder, 'artifacts'),
      );
      cpSync(join(folder, 'artifacts/overrides.yaml'), join(folder, 'pnpm-workspace.yaml'));
      write('package.json', '{ "type": "module" }');
      const names = [
        '@maxiter/core',
        '@maxiter/database',
        '@maxiter/module-comments',
        'zod@4',
        'typescript@7',
        '@types/node@24',
      ];
      await run(folder, 'pnpm', 'add', '--prefer-offline', ...names);
      cpSync(join(import.meta.dirname, 'outside'), join(folder, 'design'), { recursive: true });
      for (const [name, text] of readmeFiles()) write(`readme/${name}`, text);
      cpSync(join(folder, 'readme/tsconfig.json'), join(folder, 'design/tsconfig.json'));
    }, 300_000);
    afterAll(() => rmSync(folder, { recursive: true, force: true }));

    async function start(project) {
      await run(folder, 'pnpm', 'exec', 'tsc', '-p', project, '--declaration');
      const child = spawn(process.execPath, [join(folder, project, 'dist/main.js')], {
        cwd: tmpdir(),
        env: { PORT: '0' },
      });
      onTestFinished(() => void child.kill());
      let output = '';
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (chunk) => (output += chunk));
      const origin = await vi.waitFor(
        () => /http:\S+(?=\n)/.exec(output)?.[0] ?? Promise.reject(new Error(output)),
        30_000,
      );
      return { origin, text: async (path, init) => (await fetch(origin + path, init)).text() };
    }

    it('compiles and serves an app of two mounts from another working directory', async () => {
      const { origin, text } = await start('design');
      const publish = (headers) => ({
        method: 'POST',
        headers,
        body: new URLSearchParams({ title: 'Hello' }),
      });
      expect((await fetch(`${origin}/news`, publish({}))).status).toBe(401);
      const [, stylesheet] = /^\[news: Hello false (\S+)\]$/.exec(
        await text('/news', publish({ 'x-key': '1' })),
      );
      expect(await text(stylesheet)).toContain('teal');
      expect(await text('/')).toBe('[News has 1 /blog/a%20b]');
      expect(JSON.parse(await text('/titles'))).toEqual([200, [], 'Blog has 0']);
      expect(existsSync(join(folder, 'design/data/database.sqlite'))).toBe(true);
    }, 120_000);

    it('compiles and serves the module in the README', async () => {
      const { text } = await start('readme');
      expect([await text('/en/Ada'), await text('/de/%3Cb%3E')]).toEqual([
        '<h1>Hello, Ada!</h1>\n',
        '<h1>Hallo, &lt;b&gt;!</h1>\n',
      ]);
    }, 120_000);
  },
);
