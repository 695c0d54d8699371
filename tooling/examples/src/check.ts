import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempDisposableSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ViewSet } from '@maxiter/template';
import { type Block, blocksOf, isScript } from './blocks.ts';
import { frameworkNames, PACKAGE } from './names.ts';
import { filesOf } from './page-files.ts';

/** Markdown, by its path from the repository's root. */
type Pages = Record<string, string>;

const OPT_OUT = /@ts-(?:ignore|nocheck|expect-error)|(?:\bas|:) any\b|<any\b|\bas never\b/;
const COMPILER_OPTIONS = {
  noEmit: true,
  rootDir: '.',
  declaration: false,
  checkJs: true,
  noUnusedLocals: false,
  // `providers: [...]` on its own would pass as a label, checked against nothing.
  allowUnusedLabels: false,
  paths: { '@shop/*': ['./shop/*.ts'] },
};

const temporaryFolder = () => mkdtempDisposableSync(join(tmpdir(), 'maxiter-examples-'));

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: 'wx' });
}

/** Type-checks the script blocks, and gives each fault as `page:line: message`. */
export function scriptFaults(pages: Pages): string[] {
  using folder = temporaryFolder();
  const framework = frameworkNames();
  const blocks = new Map<string, Block>();
  const projects = new Map<string, string[]>();

  for (const [page, text] of Object.entries(pages)) {
    const files = filesOf(page, blocksOf(page, text).filter(isScript), framework);
    // An augmentation holds for a whole program, and two pages may each have their own `User`.
    const augments = files.some(({ code }) => code.includes('declare module'));
    const project = `tsconfig.${augments ? page.replaceAll('/', '-') : 'shared'}.json`;
    for (const { name, code, block } of files) {
      const path = `${page}/${name}`;
      write(join(folder.path, path), code);
      blocks.set(path, block);
      projects.set(project, [...(projects.get(project) ?? []), path]);
    }
  }
  return [...optOuts([...blocks.values()]), ...compile(folder.path, projects)].map((fault) =>
    fault.replace(/^(.+?)\((\d+),\d+\): error/, (whole, path, line) => {
      const block = blocks.get(path);
      return block ? `${block.source}:${block.line + Number(line) - 1}:` : whole;
    }),
  );
}

function optOuts(blocks: Block[]): string[] {
  return blocks.flatMap(({ source, line, code }) =>
    code
      .split('\n')
      .flatMap((text, index) =>
        OPT_OUT.test(text) ? [`${source}:${line + index}: This turns the check off.`] : [],
      ),
  );
}

function compile(folder: string, projects: Map<string, string[]>): string[] {
  symlinkSync(join(PACKAGE, 'node_modules'), join(folder, 'node_modules'), 'junction');
  cpSync(join(PACKAGE, 'contexts/shop'), join(folder, 'shop'), { recursive: true });
  write(join(folder, 'package.json'), '{ "type": "module" }');
  for (const [name, files] of projects) {
    const config = { compilerOptions: COMPILER_OPTIONS, include: [], files };
    write(
      join(folder, name),
      JSON.stringify({ extends: '@maxiter/presets/tsconfig.json', ...config }),
    );
  }

  const tsc = join(PACKAGE, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [tsc, '--build', '--pretty', 'false', ...projects.keys()],
    { cwd: folder, encoding: 'utf8', timeout: 240_000 },
  );
  if (error || (status !== 0 && !stdout))
    throw new Error(`tsc failed: ${stderr}`, { cause: error });
  return status === 0 ? [] : stdout.trim().split(/\r?\n(?=\S)/);
}

/** Compiles the other blocks that hold `<%` as views, and gives each fault in the same form. */
export function viewFaults(pages: Pages): string[] {
  return Object.entries(pages)
    .flatMap(([page, text]) => blocksOf(page, text))
    .filter((block) => !isScript(block) && block.code.includes('<%'))
    .flatMap(({ source, line, code }) => {
      using folder = temporaryFolder();
      write(join(folder.path, 'example.eta'), code);
      return new ViewSet({ folders: [{ path: folder.path }] })
        .compileAll()
        .map(
          ({ location, message }) =>
            `${source}:${line + (location?.line ?? 1) - 1}: ${message.replace(/^.*?\.eta:\d+: /, '')}`,
        );
    });
}
