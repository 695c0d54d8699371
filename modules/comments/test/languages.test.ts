import { database } from '@maxiter/database';
import { detectLocale, i18n } from '@maxiter/i18n';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import { comments } from '../src/index.ts';

it('speaks German in its thread, its pages and its refusals', async () => {
  const t = await testApp({
    middleware: [detectLocale],
    modules: [
      database(),
      i18n({ config: { locales: ['en', 'de'] } }),
      comments({ at: '/comments', config: { pageSize: 1 } }),
    ],
    routes: (routes) =>
      routes.get('/', (_, ctx) => ctx.call(comments, 'thread.list', { subject: 'a', back: '/' })),
  });
  expect(await t.run('i18n', 'missing')).toMatchObject({ code: 0, out: 'Nothing is missing.' });

  const page = await t.visit('/?lang=de');
  expect(page.text).toContain('Noch keine Kommentare');
  const refused = await page.submit('Kommentar senden', { author: 'x'.repeat(81), body: ' ' });
  expect(refused.text).toMatch(/Bitte korrigieren.*höchstens 80.*Kommentar: Schreiben Sie einen/);
  await page.submit('Kommentar senden', { author: 'a', body: 'b' });
  const second = await page.submit('Kommentar senden', { author: 'a', body: 'c' });
  expect(second.text).toMatch(/Kommentarseiten[^]*Ältere/);
});
