import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createApp, defineApp } from '../src/index.ts';

/** A temporary folder with these files in it. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-test-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** Boots an app that closes with the test, and keeps what it logs and prints. */
export async function boot(definition, env = {}) {
  const logs = [];
  const out = [];
  const errors = [];
  const app = await createApp(defineApp(definition), {
    env,
    log: {
      level: 'info',
      format: 'json',
      destination: { write: (line) => logs.push(JSON.parse(line)) },
    },
    output: { line: (text) => out.push(text), error: (text) => errors.push(text) },
  });
  onTestFinished(() => app.close().catch(() => {}));
  return { app, logs, out, errors };
}

/** Boots an app and serves it on a real socket. */
export async function serve(definition, env = {}) {
  const booted = await boot(definition, env);
  const origin = await booted.app.listen({ port: 0, signals: false });
  const ask = (path, init = {}) => fetch(origin + path, { redirect: 'manual', ...init });
  return {
    ...booted,
    origin,
    ask,
    text: async (path, init) => (await ask(path, init)).text(),
    json: async (path, init) => (await ask(path, init)).json(),
  };
}

/** The mistakes that keep an app from booting. */
export async function problems(definition, env = {}) {
  const error = await boot(definition, env).then(
    () => new Error('The app booted.'),
    (thrown) => thrown,
  );
  if (!error.problems) throw error;
  return error.problems;
}

export const browser = { headers: { accept: 'text/html' } };
export const production = { NODE_ENV: 'production' };
