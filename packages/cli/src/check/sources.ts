import { existsSync, globSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Program } from 'oxc-parser';
import { upFrom } from '../manifest.ts';
import { parse } from '../syntax.ts';
import { lineAt, readText } from '../text-file.ts';
import { type Finding, findingOf } from './finding.ts';

export interface Source {
  file: string;
  /** The folder of its package. */
  folder: string;
  text: string;
  program: Program;
}

export const packageOf = (path: string) =>
  upFrom(path).find((each) => existsSync(join(each, 'package.json')));

/** The code of these packages, without their tests and what browsers run. */
export function readSources(folders: string[], findings: Finding[]): Source[] {
  return folders.flatMap((folder) => {
    const exclude = [
      '**/node_modules',
      '**/public',
      '**/test',
      '**/tests',
      'dist',
      'data',
      'coverage',
    ];
    return globSync('**/*.{ts,mts,tsx}', { cwd: folder, exclude })
      .sort()
      .map((path) => join(folder, path))
      .filter((file) => !/\.(d|test|spec)\.\w+$/.test(file) && packageOf(dirname(file)) === folder)
      .flatMap((file) => {
        try {
          const text = readText(file);
          const { program, fault } = parse(file, text);
          if (!fault) return { file, folder, text, program };
          const line = lineAt(text, fault.offset);
          findings.push({ code: 'MX_FILE_UNREADABLE', message: fault.message, file, line });
        } catch (error) {
          findings.push(findingOf(error));
        }
        return [];
      });
  });
}

/** Where a finding is, unless a comment on that line or the one before waives it. */
export function placeOf({ file, text }: Pick<Source, 'file' | 'text'>, offset: number) {
  const line = lineAt(text, offset);
  const near = text.split(/\r\n|\n|\r/).slice(Math.max(line - 2, 0), line);
  return near.join().includes('maxiter-ignore') ? undefined : { file, line };
}

/** The innermost of these folders that holds a path. */
export const innermost = (folders: (string | undefined)[], path: string) =>
  upFrom(path).find((each) => folders.includes(each));
