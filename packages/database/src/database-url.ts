import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MaxiterError } from '@maxiter/core';

/** The kind of database behind a `Database`. MariaDB counts as `'mysql'`. */
export type Dialect = 'sqlite' | 'postgres' | 'mysql';

export interface DatabaseUrl {
  dialect: Dialect;
  /** What the driver opens: a file's absolute path, `:memory:`, or a server's URL. */
  target: string;
  /** The target without credentials and options, fit for messages. */
  label: string;
  /** For the log, once. */
  warning?: string;
}

const DIALECTS = new Map<string, Dialect>([
  ['sqlite', 'sqlite'],
  ['sqlite3', 'sqlite'],
  ['file', 'sqlite'],
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mysql'],
  ['mysql2', 'mysql'],
  ['mariadb', 'mysql'],
]);

const FORMS =
  'Write sqlite:<path>, postgres://user:password@host/name or mysql://user:password@host/name.';

export const urlError = (instance: string, problem: string) =>
  new MaxiterError('MX_DATABASE_URL', `The url of "${instance}" ${problem}`);

/** No shell has seen a path in a URL, so its "~" is still there. */
export const withHome = (path: string) => path.replace(/^~(?=[/\\]|$)/, () => homedir());

/** No message repeats the URL: in a malformed one there is no telling where the password is. */
export function parseDatabaseUrl(text: string, root: string, instance: string): DatabaseUrl {
  const invalid = (problem: string) => urlError(instance, problem);

  const url = text.trim() === ':memory:' ? 'sqlite::memory:' : text.trim();
  const [, scheme = '', rest = ''] = /^([a-z][a-z\d+]*):(.*)$/is.exec(url) ?? [];
  const dialect = DIALECTS.get(scheme.toLowerCase());
  if (!dialect) {
    const known = rest.startsWith('//') ? `is for "${scheme}", which is not supported` : undefined;
    throw invalid(`${known ?? 'does not begin with the kind of database'}. ${FORMS}`);
  }

  if (dialect === 'sqlite') {
    const path = /^file:\/\/\//i.test(url) ? pathOf(url) : rest.replace(/^\/\//, '').trim();
    if (path === undefined)
      throw invalid('is no file URL. Write "%" as %25, or use sqlite:<path>.');
    if (path === '')
      throw invalid('names no file. Write sqlite:data/app.sqlite or sqlite::memory:.');
    if (/\?\w+=/.test(path)) throw invalid('has options, which SQLite does not take. Remove them.');
    if (/^\/?:memory:$/.test(path)) return { dialect, target: ':memory:', label: ':memory:' };
    return { dialect, ...fileOf(path, root, instance) };
  }

  // A "%" that begins no escape is meant literally, and would make the drivers' decoding throw.
  const parsed = URL.parse(`${dialect}:${rest.replaceAll(/%(?![\da-f]{2})/gi, '%25')}`);
  if (!parsed || !rest.startsWith('//') || cutsPassword(rest, parsed)) {
    throw invalid(
      `is not a valid URL. ${FORMS} In a password or an option, write "#" as %23, "/" as %2F, "?" as %3F and "@" as %40.`,
    );
  }
  if (parsed.pathname.length < 2 && (dialect === 'mysql' || parsed.search.includes('@'))) {
    throw invalid(`names no database. ${FORMS}`);
  }
  return { dialect, target: parsed.href, label: `${dialect}://${parsed.host}${parsed.pathname}` };
}

function fileOf(path: string, root: string, instance: string): Omit<DatabaseUrl, 'dialect'> {
  const literal = resolve(root, path);
  const target = resolve(root, withHome(path));
  // A "~name/", a variable or an option without a value.
  const doubtful = /^~[^/\\]+[/\\]|^\$\{?\w+\}?[/\\]|\?[\w-]+(?:[=&]|$)/.test(path);
  if (target === literal && !doubtful) return { target, label: target };
  // An app that has its data there must not start afresh somewhere else.
  if (existsSync(literal)) {
    const warning = `The url of "${instance}" is taken literally, because ${literal} exists. Move that file to where it was meant to be, or write its whole path.`;
    return { target: literal, label: literal, ...(path !== literal && { warning }) };
  }
  if (!doubtful) return { target, label: target };
  throw urlError(
    instance,
    'has a "~name", a variable or an option in its path, which SQLite would take as a name. Write the path out, or begin it with "~/".',
  );
}

/**
 * An "@" in the path or in an option's name is the end of a password with an unescaped character.
 * In an option's value it may be too, if a ":" before the path could have begun one.
 */
const cutsPassword = (rest: string, { pathname, search, hash }: URL) =>
  hash !== '' ||
  (search.includes('@') && /^\/\/[^/?]*:/.test(rest)) ||
  pathname.includes('@') ||
  search.split('&').some((option) => /^[^=]*@/.test(option));

function pathOf(fileUrl: string): string | undefined {
  try {
    return fileURLToPath(fileUrl);
  } catch {
    return undefined;
  }
}
