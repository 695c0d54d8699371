import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { testApp } from '@maxiter/testing';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import createClient from 'openapi-fetch';
import openapiTS, { astToString } from 'openapi-typescript';
import site from 'site/dist/app.js';
import ts from 'typescript';
import { expect, it, onTestFinished } from 'vitest';
import { tour } from './tour.ts';

async function start() {
  const t = await testApp(site);
  return { t, document: (await t.get('/openapi.json')).json() };
}

it('passes Redocly’s recommended rules', async () => {
  const { document } = await start();
  const config = await createConfig({ extends: ['recommended'] });
  const lint = async () =>
    (await lintFromString({ source: JSON.stringify(document), config })).map(
      ({ ruleId }) => ruleId,
    );
  expect(await lint()).toEqual([]);
  delete document.paths['/blog'].get.security;
  expect(await lint()).toEqual(['security-defined']);
});

it('gives types that the tour compiles against', { timeout: 120_000 }, async () => {
  const { document } = await start();
  const folder = mkdtempSync(join(tmpdir(), 'maxiter-openapi-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const types = join(folder, 'api.d.ts');
  writeFileSync(types, astToString(await openapiTS(document, { defaultNonNullable: false })));
  const program = ts.createProgram([join(import.meta.dirname, 'tour.ts')], {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    paths: { 'generated-site-api': [types] },
  });
  const faults = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ messageText, file, start: at }) =>
        `${file?.getLineAndCharacterOfPosition(at).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  expect(faults).toEqual([]);
});

it('answers every operation as the document says', { timeout: 120_000 }, async () => {
  const { t, document } = await start();
  const [, email, password] = /as (\S+) with the password (\S+)/.exec((await t.run('seed')).out);
  const called = new Set();
  let token = '';
  const api = createClient({ baseUrl: t.origin, headers: { accept: 'application/json' } });
  api.use({
    onRequest({ request }) {
      if (token) request.headers.set('authorization', `Bearer ${token}`);
    },
    async onResponse({ request, response, schemaPath }) {
      const { operationId, responses } = document.paths[schemaPath][request.method.toLowerCase()];
      called.add(operationId);
      expect([operationId, response.ok || (await response.text())]).toEqual([operationId, true]);
      const { content } = responses[response.status] ?? responses['2XX'];
      const type = response.headers.get('content-type')?.split(';')[0];
      expect(content[type] ?? content['*/*']).toHaveProperty('schema');
    },
  });

  const seen = await tour({
    api,
    editor: { email, password },
    signInWith: (given) => (token = given),
    async tokenMailedTo(address) {
      await t.drain();
      return new URL(/http\S+token=\S+/.exec(t.inbox.to(address).at(-1).text)[0]).searchParams.get(
        'token',
      );
    },
  });
  expect(seen).toEqual({ titles: ['Coffee', 'Coffee'], due: '2030-03-08', name: 'Ada L.' });
  const all = Object.values(document.paths).flatMap((methods) => Object.values(methods));
  expect(called).toEqual(new Set(all.map(({ operationId }) => operationId)));
});
