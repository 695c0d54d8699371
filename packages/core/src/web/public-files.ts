import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type Context, file, NotFoundError } from '@maxiter/router';
import { type Fields, Routes, type Scope, typeOf } from '@maxiter/router/internal';
import { type AssetFile, Assets } from '@maxiter/template';
import type { TreeNode } from '../modules/tree-node.ts';
import { foldersOf } from './folders.ts';

const PREFIX = '/_assets';

/** The `public/` folders of all instances. */
export class PublicFiles {
  readonly #reload: boolean;
  readonly #byKey = new Map<string, Assets>();
  readonly #byFolders = new Map<string, Assets>();

  constructor(reload: boolean) {
    this.#reload = reload;
  }

  /** Instances with the same folders share their URLs, so that a page loads each file once. */
  of(node: TreeNode): Assets {
    const folders = foldersOf(node, 'public');
    const identity =
      folders
        .map(({ path }) => path)
        .filter(existsSync)
        .join('\0') || node.name;
    let assets = this.#byFolders.get(identity);
    if (!assets) {
      const key = node.name.replaceAll('/', '.');
      assets = new Assets({ prefix: `${PREFIX}/${key}`, folders, reload: this.#reload });
      this.#byFolders.set(identity, assets);
      this.#byKey.set(key, assets);
    }
    return assets;
  }

  #keyOf(assets: Assets): string {
    return [...this.#byKey].find(([, each]) => each === assets)![0];
  }

  addRoutes(scope: Scope, root: TreeNode): void {
    const routes = new Routes(scope);
    routes.get(
      `${PREFIX}/:key/*path`,
      { name: 'asset', openapi: false },
      ({ key = '', path = '' }, ctx) => {
        const others = [(ctx.request.query as Fields).with ?? []].flat().map(String);
        return serve(this.#byKey.get(key)?.find(path, others), ctx);
      },
    );

    // Clients ask for favicon.ico and robots.txt by their plain names.
    const own = this.of(root);
    for (const name of own.names) {
      if (!/^(\.well-known\/)?[^/]+$/.test(name) || scope.router.table.has('GET', `/${name}`))
        continue;
      if (/[^\w./-]/.test(name)) {
        // Clients escape such a name in several ways, and a route knows only one.
        const path = name.split('/').map(encodeURIComponent).join('/');
        scope.router.aliases.set(`/${name}`, `${PREFIX}/${this.#keyOf(own)}/${path}`);
        continue;
      }
      routes.get(`/${name}`, { openapi: false }, (_, ctx) => serve(own.find(name), ctx));
    }
  }
}

async function serve(asset: AssetFile | undefined, ctx: Context) {
  if (!asset) throw new NotFoundError();
  const [first = ''] = asset.files;
  ctx.header('cache-control', asset.immutable ? 'public, max-age=31536000, immutable' : 'no-cache');
  if (asset.files.length === 1) return file(first);

  ctx.header('etag', `"${asset.fingerprint}"`);
  ctx.header('content-type', typeOf(first)!);
  const texts = await Promise.all(asset.files.map((each) => readFile(each, 'utf8')));
  return texts
    .map((text) => text.replace(/^\uFEFF/, ''))
    .join(first.endsWith('.js') ? '\n;\n' : '\n');
}
