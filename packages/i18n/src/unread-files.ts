import { globSync } from 'node:fs';
import { join } from 'node:path';
import { canonicalTag } from './tags.ts';

const FORMAT =
  /\.(json[c5]?|ya?ml|toml|[pm]o|xlf|xliff|arb|ftl|properties|resx|strings|csv)(\.|$)/i;
const BACKUP = /(~|\.(bak|orig|old|swp|tmp))$/i;

/** The languages that a path names: `de` for `de/common.json` and for `messages.de.yml`. */
export const tagsIn = (path: string): string[] =>
  path
    .replace(/\.[^./\\]*$/, '')
    .split(/[./\\]/)
    .flatMap((part) => canonicalTag(part) ?? []);

/** The files below a folder that look like translations and are not among `read`. */
export function unreadIn(folder: string, read: ReadonlySet<string>): string[] {
  return globSync('**/*', { cwd: folder, withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && !BACKUP.test(entry.name))
    .filter(({ name }) => FORMAT.test(name) || canonicalTag(name.split('.', 1)[0]))
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((file) => !read.has(file))
    .sort();
}
