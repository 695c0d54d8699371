import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { createApp, defineModule, Instance } from '@maxiter/core';
import { onTestFinished } from 'vitest';
import { Disk, storage } from '../src/index.ts';

export const PRODUCTION = { NODE_ENV: 'production', APP_KEY: crypto.randomUUID() };

/** Those of the machine that runs the tests. */
const NO_PROXIES = Object.fromEntries(
  Object.keys(process.env).flatMap((name) => (/_proxy$/i.test(name) ? [[name, '']] : [])),
);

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
export async function boot({
  env,
  config,
  module,
  mount,
  storageMount,
  http,
  level = 'error',
  root = folder(),
} = {}) {
  const club = defineModule({ name: 'club', imports: [storage], ...module });
  const logs = [];
  const app = await createApp(
    {
      root,
      http,
      modules: [
        storage({ config, ...storageMount }),
        club({ at: '/club', ...mount }),
        club({ as: 'guild', at: '/guild' }),
      ],
    },
    {
      env: { ...PRODUCTION, ...NO_PROXIES, STORAGE_URL: '', ...env },
      log: {
        level,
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

/** Starts a server, and an app whose disk is on it. */
export async function on(start, options = '', config = {}) {
  const server = await start();
  return { ...server, ...(await boot({ config: { url: server.url + options, ...config } })) };
}

export async function picture(width, height, background = '#f00', format = 'png') {
  const { default: sharp } = await import('sharp');
  return sharp({ create: { width, height, channels: 3, background } })
    .toFormat(format)
    .toBuffer();
}
