import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { Report } from '@maxiter/router/internal';
import { readTextFile } from '@maxiter/template/internal';

export type Variables = Record<string, string | undefined>;

/** Where the app runs. `process.env` is read once and never changed. */
export abstract class Environment {
  /** `NODE_ENV`, else `development`. */
  abstract readonly name: string;
  /** True unless the name is `development` or `test`, so that `staging` is as careful as production. */
  abstract readonly production: boolean;
  /** The app's `root`, else the working directory. */
  abstract readonly root: string;

  /** A variable of the process, else of `.env.<name>`, else of `.env`. An empty one is unset. */
  abstract get(name: string): string | undefined;

  /** The variable of a setting: `variableOf('news/comments', 'pageSize')` is `NEWS_COMMENTS_PAGE_SIZE`. */
  abstract variableOf(...names: string[]): string;
}

const variableOf = (...names: string[]) =>
  names
    .join('_')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W/g, '_')
    .toUpperCase();

export function loadEnvironment(root: string, given: Variables, report: Report): Environment {
  const read = (file: string): Variables => {
    const path = join(root, file);
    try {
      return statSync(path, { throwIfNoEntry: false })?.isFile()
        ? parseEnv(readTextFile(path))
        : {};
    } catch (error) {
      report(
        'MX_ENV_FILE',
        (error as Error).message,
        'Make the file readable, and save it as UTF-8.',
      );
      return {};
    }
  };
  const base = read('.env');
  const name = (given.NODE_ENV || base.NODE_ENV || 'development').trim().toLowerCase();
  const values = new Map(
    [base, read(`.env.${name}`), given].flatMap((source) =>
      Object.entries(source).filter(([, value]) => value !== undefined),
    ),
  );
  const production = name !== 'development' && name !== 'test';
  return { name, production, root, variableOf, get: (key) => values.get(key) || undefined };
}
