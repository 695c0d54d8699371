import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { createApp, defineModule, Instance } from '@maxiter/core';
import { onTestFinished } from 'vitest';
import { Disk, storage } from '../src/index.ts';

export const PRODUCTION = { NODE_ENV: 'production', APP_KEY: crypto.randomUUID() };

export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-storage-test-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export const filesIn = (root) =>
  readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();

export const keysOf = async (disk, under) =>
  (await Array.fromAsync(disk.list(under))).map(({ key }) => key).sort();

export const codeOf = (work) =>
  Promise.try(work).then(
    () => 'no error',
    (error) => error.code ?? error,
  );

/** A serving app in which `club` and its second instance `guild` keep files. */
export async function boot({ env, config, module, mount, storageMount, root = folder() } = {}) {
  const club = defineModule({ name: 'club', imports: [storage], ...module });
  const logs = [];
  const app = await createApp(
    {
      root,
      modules: [
        storage({ config, ...storageMount }),
        club({ at: '/club', ...mount }),
        club({ as: 'guild', at: '/guild' }),
      ],
    },
    {
      env: { ...PRODUCTION, STORAGE_URL: '', ...env },
      log: {
        level: 'error',
        format: 'json',
        destination: { write: (line) => logs.push(JSON.parse(line)) },
      },
    },
  );
  onTestFinished(() => app.close());
  const origin = await app.listen({ port: 0, host: '127.0.0.1', signals: false });
  return {
    app,
    root,
    logs,
    origin,
    disk: app.resolve(Disk, 'club'),
    other: app.resolve(Disk, 'guild'),
    ask: (path, init) => fetch(new URL(path, origin), init),
    asTenant: (tenant, work) => app.resolve(Instance, 'club').run(work, { tenant }),
  };
}

export async function picture(width, height, background = '#f00', format = 'png') {
  const { default: sharp } = await import('sharp');
  return sharp({ create: { width, height, channels: 3, background } })
    .toFormat(format)
    .toBuffer();
}
