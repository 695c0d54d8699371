import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from './locale-files.ts';

const CALL =
  /(?<![\w$])t\(\s*(?:'((?:[^'\\\n]|\\.)+)'|"((?:[^"\\\n]|\\.)+)"|`((?:[^`\\$]|\\.|\$(?!\{))+)`)\s*[,)]/gs;
const COMMENT_LINE = /^[ \t]*(\/\/|\/?\*).*/gm;
const ESCAPE = /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\n': '' };

/** The keys of the calls `t('…')` in a folder's views and code, but for those under `except`. */
export function keysUsedIn(folder: string, except: readonly string[] = []): string[] {
  const entries = globSync('**/*.{eta,ts,mts,js,mjs}', {
    cwd: folder,
    withFileTypes: true,
    exclude: ({ name, parentPath }) =>
      name === 'node_modules' || except.includes(join(parentPath, name)),
  });
  return entries
    .filter((entry) => entry.isFile() && !/\.(test|spec|d)\.\w+$/.test(entry.name))
    .flatMap(({ name, parentPath }) => keysIn(decode(readFileSync(join(parentPath, name))) ?? ''));
}

function keysIn(source: string): string[] {
  return [...source.replace(COMMENT_LINE, '').matchAll(CALL)].map(([, single, double, back]) =>
    (single ?? double ?? back!).replace(ESCAPE, (_, point, unit, byte, other: string) =>
      other === undefined
        ? String.fromCodePoint(Number.parseInt(point ?? unit ?? byte, 16))
        : (CONTROLS[other] ?? other),
    ),
  );
}
