import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

/** A folder to look in, and a sub-folder of it that holds something else. */
export interface Folder {
  path: string;
  except?: string;
}

/**
 * The files below a folder by their `/`-separated names, without hidden ones and without links
 * that lead outside it. Names are only ever looked up here, so none can leave the folder.
 */
export function listFiles({ path, except }: Folder): Map<string, string> {
  const files = new Map<string, string>();
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return files;
  const root = realpathSync(path);
  const walk = (folder: string, prefix: string) => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const name = prefix + entry.name.normalize();
      const file = join(folder, entry.name);
      if (name === except || (entry.name.startsWith('.') && name !== '.well-known')) continue;
      if (entry.isDirectory()) walk(file, `${name}/`);
      else if (entry.isFile() || linksInside(file, root)) files.set(name, file);
    }
  };
  walk(path, '');
  return files;
}

function linksInside(file: string, root: string): boolean {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const target = relative(root, realpathSync(file));
  return !isAbsolute(target) && target.split(sep)[0] !== '..';
}
