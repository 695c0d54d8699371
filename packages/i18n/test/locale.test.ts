import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { german, site } from './harness.ts';

const LOCALES = ['en', 'de', 'pt-PT', 'pt_br', 'zh-Hans', 'zh-Hant'];
const start = (config = {}) =>
  site({
    config: { locales: LOCALES, ...config },
    files: {
      'views/pages/[lang]/menu.eta': `<%~ json(languages()) %>`,
      'views/pages/menu.eta': `<%~ json(languages()) %>`,
    },
    routes(routes) {
      routes.get('/', (_, ctx) => ctx.locale);
      routes.get('/:lang/about', (_, ctx) => ctx.locale);
      routes.get('/latin', (_, ctx) => (ctx.locale = 'la'));
    },
  });

it('follows Accept-Language to the nearest locale, and says so', async () => {
  const t = await start();
  const cases = {
    'de-AT,en;q=0.8': 'de',
    'fr, en;q=0.2, DE ; Q=0.9': 'de',
    'de;q=0, fr': 'en',
    pt: 'pt-BR',
    'pt-PT': 'pt-PT',
    'zh-TW': 'zh-Hant',
    'zh-CN': 'zh-Hans',
    '*': 'en',
    ';;,q=,de-': 'en',
  };
  for (const [header, locale] of Object.entries(cases)) {
    const { text, headers } = await t.get('/', { headers: { 'accept-language': header } });
    expect([header, text, headers.get('content-language')]).toEqual([header, locale, locale]);
    expect([headers.get('vary'), headers.get('set-cookie')]).toEqual([
      'Accept-Language, Cookie',
      null,
    ]);
  }
  expect((await t.get('/latin')).headers.get('content-language')).toBe('la');
});

it('chooses an offered locale whatever is sent', async () => {
  const t = await start();
  const text = fc.stringMatching(/^(de|zh|en|x|u|-|_|,|;|q=|0|%|\*|Hant)*$/);
  await fc.assert(
    fc.asyncProperty(text, async (sent) => {
      const headers = { 'accept-language': sent, cookie: `locale=${sent}` };
      const { text } = await t.client().get(`/?lang=${encodeURIComponent(sent)}`, { headers });
      expect([...LOCALES, 'pt-BR']).toContain(text);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('ranks the URL over the cookie, that over the user, and the user over the browser', async () => {
  const t = await start();
  const visitor = t.as({ id: 1, locale: 'pt_BR' });
  const locale = async (path) => (await visitor.get(path, { headers: german })).text;
  expect(await locale('/')).toBe('pt-BR');
  expect(await locale('/?lang=en')).toBe('en');
  expect(await locale('/')).toBe('en');
  expect(await locale('/?lang=xx')).toBe('en');
  expect(await locale('/?lang=en&lang=zh-hant')).toBe('zh-Hant');
  expect(await locale('/de/about')).toBe('zh-Hant');
});

it('offers links that keep the query, and whose choice is remembered', async () => {
  const t = await start({ locales: ['en', 'de', 'fr'], query: 'hl', cookie: 'hl' });
  const links = JSON.parse((await t.visit('/menu?page=2&hl=fr')).text);
  expect(links).toEqual([
    { locale: 'en', name: 'English', href: '?page=2&hl=en', current: false },
    { locale: 'de', name: 'Deutsch', href: '?page=2&hl=de', current: false },
    { locale: 'fr', name: 'Français', href: '?page=2&hl=fr', current: true },
  ]);
  const { headers } = await t.visit(`/menu${links[1].href}`);
  expect(headers.get('set-cookie')).toMatch(/^hl=de; Max-Age=31536000/);
  expect((await t.get('/')).text).toBe('de');
});

it('can take the locale from the start of the path', async () => {
  const t = await start({ path: true });
  await t.get('/?lang=en');
  expect((await t.get('/pt-br/about')).text).toBe('pt-BR');
  expect((await t.get('/fr/about')).text).toBe('en');
  expect(JSON.parse((await t.visit('/de/menu')).text)[0].href).toBe('/en/menu?lang=en');
});

it('refuses a locale that is no language tag', async () => {
  await expect(start({ locales: ['english'] })).rejects.toThrow(/Give a language tag/);
});
