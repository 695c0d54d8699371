import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createApp, defineModule, optional } from '@maxiter/core';
import { testApp } from '@maxiter/testing';
import { onTestFinished } from 'vitest';
import { detectLocale, i18n } from '../src/index.ts';

/** A folder of these files, for the running test. Objects are written as JSON. */
function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-i18n-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const raw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(root, name), raw ? content : JSON.stringify(content));
  }
  return root;
}

export const moduleOf = (name, files, more = {}) =>
  defineModule({ name, root: folder(files), imports: [optional(i18n)], ...more });

/** An app in English and German. */
export const site = ({ files = {}, config = {}, modules = [], ...more } = {}) =>
  testApp(
    {
      root: folder(files),
      middleware: [detectLocale],
      modules: [i18n({ config: { locales: ['en', 'de'], ...config } }), ...modules],
      ...more,
    },
    { env: { APP_URL: 'https://example.com' } },
  );

/** What an app of these files warns of as it boots, with paths from `locales/` on. */
export async function warningsOf({ files = {}, config = {}, modules = [], mounted = true }) {
  const entries = [];
  const translations = mounted ? [i18n({ config: { locales: ['en', 'de'], ...config } })] : [];
  const destination = { write: (line) => entries.push(JSON.parse(line)) };
  const app = await createApp(
    { root: folder(files), modules: [...translations, ...modules] },
    { env: { NODE_ENV: 'test' }, log: { level: 'warn', format: 'json', destination } },
  );
  await app.close();
  return entries.map(({ msg }) => msg.replaceAll('\\', '/').replace(/^.*?\/locales\//, ''));
}

export const german = { 'accept-language': 'de' };
