import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';

export const PACKAGE = join(import.meta.dirname, '..');

/** A name that a fragment may use without importing it. */
export interface Offer {
  name: string;
  isType: boolean;
  from: string;
}

const parse = (code: string) => parseSync('example.ts', code, { sourceType: 'module' });
const manifestOf = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export function exportsOf(code: string, from: string): Offer[] {
  // The parser marks every `export declare` as a type, also that of a value.
  const declared = declarationsOf(code, from);
  return parse(code)
    .module.staticExports.flatMap(({ entries }) => entries)
    .flatMap(({ exportName: { name }, isType }) =>
      name ? [declared.find((offer) => offer.name === name) ?? { name, isType, from }] : [],
    );
}

/** The classes, types and variables at the top of a module. Destructured ones are left out. */
export function declarationsOf(code: string, from: string): Offer[] {
  return parse(code).program.body.flatMap((statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (!node || node.type === 'TSModuleDeclaration') return [];
    const isType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
    const named = node.type === 'VariableDeclaration' ? node.declarations : [node];
    return named.flatMap((part) =>
      'id' in part && part.id?.type === 'Identifier' ? [{ name: part.id.name, isType, from }] : [],
    );
  });
}

/** The identifiers of a module, but for property names and those that it binds at its top. */
export function freeNamesOf(code: string): Set<string> {
  const { program, module } = parse(code);
  const names = identifiersIn(program);
  for (const { entries } of module.staticImports)
    for (const { localName } of entries) names.delete(localName.value);
  for (const { name } of declarationsOf(code, '')) names.delete(name);
  for (const node of program.body) {
    if (node.type !== 'VariableDeclaration') continue;
    for (const { id } of node.declarations)
      if (id.type !== 'Identifier') for (const name of identifiersIn(id)) names.delete(name);
  }
  return names;
}

function identifiersIn(node: object, names = new Set<string>()): Set<string> {
  if ('type' in node && node.type === 'Identifier' && 'name' in node) names.add(String(node.name));
  const computed = 'computed' in node && node.computed;
  for (const [field, child] of Object.entries(node)) {
    const isProperty = !computed && (field === 'key' || field === 'property');
    if (child && typeof child === 'object' && !isProperty) identifiersIn(child, names);
  }
  return names;
}

/** What the built packages export, and `z`. Core's names come first. */
export function frameworkNames(): Offer[] {
  const packages = new Set(['@maxiter/core', ...Object.keys(manifestOf(PACKAGE).devDependencies)]);
  const names = [...packages]
    .filter((name) => name.startsWith('@maxiter/'))
    .flatMap((name) => {
      const folder = join(PACKAGE, 'node_modules', name);
      const types = manifestOf(folder).exports?.['.']?.types;
      return types ? exportsOf(readFileSync(join(folder, types), 'utf8'), name) : [];
    });
  return [...names, { name: 'z', isType: false, from: 'zod' }];
}
