import { resolve } from 'node:path';
import type { Routes } from '@maxiter/router';
import { isFields, type Report } from '@maxiter/router/internal';
import { readTextFile } from '@maxiter/template/internal';
import { folderOf } from '../modules/build-tree.ts';
import type { TreeNode } from '../modules/tree-node.ts';

const FORMAT =
  'Write a list such as [{ "method": "GET", "path": "/latest", "action": "posts.latest" }]; an entry may have "view" or "redirect" in place of "action".';
const KEYS = { action: ['method'], view: ['name'], redirect: ['status'] };

/** Reads routes from JSON. A file can name actions and views, but it can hold no code. */
export function routeFileReader(node: TreeNode, report: Report) {
  return (routes: Routes, path: string | URL): void => {
    const file = typeof path === 'string' ? resolve(node.folder ?? '', path) : folderOf(path);
    const refuse = (fault: string) =>
      report('MX_ROUTE_FILE', `The route file ${file} of "${node.name}" ${fault}.`, FORMAT);
    let entries: unknown;
    try {
      entries = JSON.parse(readTextFile(file));
    } catch (error) {
      return refuse(`cannot be read: ${(error as Error).message}`);
    }
    if (!Array.isArray(entries)) return refuse('holds no list');
    for (const [at, entry] of entries.entries()) {
      const fault = add(routes, entry);
      if (fault) refuse(`${fault} in entry ${at + 1}`);
    }
  };
}

function add(routes: Routes, entry: unknown): string | undefined {
  if (!isFields(entry)) return 'has no object';
  const kind = (['action', 'view', 'redirect'] as const).find((each) => each in entry);
  if (!kind) return 'has no "action", "view" or "redirect"';
  // A key such as "middleware" must not be passed over in silence.
  const unknown = Object.keys(entry).find((key) => ![kind, 'path', ...KEYS[kind]].includes(key));
  if (unknown) return `has the unknown key "${unknown}"`;
  const blank = [kind, 'path'].find((key) => typeof entry[key] !== 'string');
  if (blank) return `has no text for "${blank}"`;

  const [path, target] = [String(entry.path).trim(), String(entry[kind]).trim()];
  if (kind === 'action') {
    const methods = [entry.method ?? 'GET'].flat().map((each) => String(each).trim());
    routes.route(methods.includes('*') ? '*' : (methods as 'GET'[]), path, target);
  } else if (kind === 'view') {
    routes.view(path, target, { name: entry.name === undefined ? undefined : String(entry.name) });
  } else {
    const status = ([301, 302, 307, 308] as const).find(
      (each) => each === Number(entry.status ?? 302),
    );
    if (!status) return 'has a status other than 301, 302, 307 or 308';
    routes.redirect(path, target, status);
  }
  return undefined;
}
