import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Block, fileNameOf } from './blocks.ts';
import { asModule } from './fragments.ts';
import { declarationsOf, exportsOf, freeNamesOf, type Offer, PACKAGE } from './names.ts';

/** A block as it is given to the compiler. What was added stands after its last line. */
export interface PageFile {
  name: string;
  code: string;
  block: Block;
}

/** The files for the script blocks of one page, and for its context. */
export function filesOf(page: string, blocks: Block[], framework: Offer[]): PageFile[] {
  const named = blocks.flatMap((block) => {
    const name = fileNameOf(block);
    return name ? [{ name, code: block.code, block }] : [];
  });
  const others = blocks
    .filter((block) => !fileNameOf(block))
    .map((block) => ({
      name: `line-${block.line}.${block.language}`,
      code: asModule(block.code),
      block,
    }));
  const context = contextOf(page);
  const local = [
    ...context.flatMap(({ name, code }) => exportsOf(code, `./${name}`)),
    ...others.flatMap(({ name, code }) => declarationsOf(code, `./${name}`)),
  ];

  const completed = [...context, ...others].map((file) => {
    // A reader takes a block that imports from the framework to show all such imports.
    const showsImports = !context.includes(file) && /from ['"]@maxiter\//.test(file.code);
    const offers = showsImports ? local : [...local, ...framework];
    return { ...file, code: file.code + importsFor(file, offers) + exportsFor(file) };
  });
  return [...named, ...completed];
}

function contextOf(page: string): PageFile[] {
  const path = `contexts/${page.replace(/\.md$/, '.ts')}`;
  if (!existsSync(join(PACKAGE, path))) return [];
  const code = readFileSync(join(PACKAGE, path), 'utf8');
  const block = { source: `tooling/examples/${path}`, line: 1, language: 'ts', code };
  return [{ name: 'context.ts', code, block }];
}

function importsFor(file: PageFile, offers: Offer[]): string {
  return [...freeNamesOf(file.code)]
    .flatMap(
      (free) => offers.find(({ name, from }) => name === free && from !== `./${file.name}`) ?? [],
    )
    .map(({ name, isType, from }) => `import ${isType ? 'type ' : ''}{ ${name} } from '${from}';`)
    .join('');
}

function exportsFor({ code }: PageFile): string {
  const exported = new Set(exportsOf(code, '').map(({ name }) => name));
  const names = declarationsOf(code, '')
    .filter(({ name }) => !exported.has(name))
    .map(({ name, isType }) => (isType ? `type ${name}` : name));
  return `export { ${names.join(', ')} };`;
}
