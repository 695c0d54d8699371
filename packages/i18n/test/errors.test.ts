import { auth, RateLimiter, role, signedIn } from '@maxiter/auth';
import { ConflictError, NotFoundError, ValidationError } from '@maxiter/core';
import { database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { german, moduleOf, site } from './harness.ts';

const Order = z.object({
  name: z.string().min(2, 'name.short'),
  note: z.string().max(3, 'Keep it short'),
  code: z.string().min(2, 'Only in English'),
  count: z.number().max(5),
  kind: z.boolean(),
  items: z.array(z.object({ id: z.number() })),
});
const BAD = { name: 'a', note: 'long', code: 'a', count: 9, kind: 'x', items: [{}] };
const SHARED = new ConflictError('Sold out', { headers: { 'retry-after': '5' } });

const shop = () =>
  moduleOf(
    'shop',
    {
      'locales/en.json': { 'name.short': 'Use {minimum} letters' },
      'locales/de.json': {
        'name.short': 'Mindestens {minimum} Buchstaben',
        'Keep it short': 'Bitte kurz',
        'Sold out': 'Ausverkauft',
      },
      'views/pages/index.eta': `<% const f = form('note') %><%~ f.open() %><%~ f.field('note') %><button>Go</button><%~ f.close() %>`,
    },
    {
      routes(routes) {
        routes.post('/order', { input: Order }, () => {});
        routes.post('/note', { name: 'note', input: Order.pick({ note: true }) }, () => {});
        routes.get('/buy', { name: 'buy' }, () => Promise.reject(SHARED));
        routes.get('/own', () => Promise.reject(new ValidationError({ '': ['Sold out'] })));
        routes.get('/echo/:text', ({ text }) => Promise.reject(new NotFoundError(text)));
      },
    },
  );

it('translates a schema’s own texts by the instance, the framework’s by its file, and else by zod’s locales', async () => {
  const t = await site({ modules: [shop()()], config: { locales: ['en', 'de', 'fr'] } });
  const errorsIn = async (locale) => (await t.post(`/order?lang=${locale}`, { json: BAD })).json();
  const inGerman = await errorsIn('de');
  expect(inGerman.errors).toEqual({
    name: ['Mindestens 2 Buchstaben'],
    note: ['Bitte kurz'],
    code: ['Only in English'],
    count: ['Geben Sie höchstens 5 ein.'],
    kind: ['Wählen Sie Ja oder Nein.'],
    'items.0.id': ['Pflichtfeld'],
  });
  expect(inGerman.detail).toMatch(/^Ungültige Eingabe\. name: Mindestens/);
  expect((await errorsIn('fr')).errors).toMatchObject({
    name: ['Use 2 letters'],
    count: [expect.stringMatching(/^Trop grand/)],
    'items.0.id': [expect.stringMatching(/^Entrée invalide/)],
  });
  expect((await errorsIn('en')).errors).toMatchObject({
    count: ['Enter 5 or less.'],
    'items.0.id': ['Required'],
  });
});

it('shows a refused form again in the visitor’s language', async () => {
  const t = await site({ modules: [shop()()] });
  const page = await (await t.client(german).visit('/')).submit('Go', { note: 'long' });
  expect([page.status, page.headers.get('content-language')]).toEqual([422, 'de']);
  expect(page.text).toContain('Bitte kurz');
});

it('translates other errors, also a child’s, and keeps their class and headers', async () => {
  const seen = [];
  const t = await site({
    modules: [shop()()],
    routes: (routes) => routes.get('/via', (_, ctx) => ctx.call('shop:buy')),
    onError: (error) => void seen.push(error instanceof ConflictError),
  });
  for (const path of ['/buy', '/via']) {
    const reply = await t.get(path, { headers: german });
    expect([reply.status, reply.json().detail]).toEqual([409, 'Ausverkauft']);
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      'retry-after': '5',
      'content-language': 'de',
      vary: expect.stringContaining('Accept-Language'),
    });
  }
  expect(seen).toEqual([true, true]);
  expect((await t.get('/buy')).json().detail).toBe('Sold out');
  expect((await t.get('/own', { headers: german })).json().errors).toEqual({ '': ['Ausverkauft'] });
  for (const text of ['{a', "'{b}'", 'name.short']) {
    expect((await t.get(`/echo/${text}`, { headers: german })).json().detail).toBe(text);
  }
});

it('translates the framework’s and auth’s errors, in the app’s words if it has any', async () => {
  const t = await site({
    modules: [database(), auth()],
    files: { 'locales/de.json': { 'Not Found': 'Hier ist nichts' } },
    routes(routes) {
      routes.get('/private', { middleware: [signedIn] }, () => {});
      routes.get('/desk', { middleware: [role('editor')] }, () => {});
      routes.post('/small', { limits: { body: 5 }, input: z.object({}) }, () => {});
      routes.get('/rare', () =>
        t.resolve(RateLimiter).consume('a', { limit: 1, windowMs: 3_600_000 }),
      );
    },
  });
  const detail = async (path, client = t) =>
    (await client.get(path, { headers: german })).json().detail;
  expect(await detail('/nowhere')).toBe('Hier ist nichts');
  expect(await detail('/private')).toBe('Bitte melden Sie sich zuerst an.');
  expect(await detail('/desk', t.as({ id: 1 }))).toBe('Dafür ist die Rolle editor nötig.');
  expect(await detail('/small')).toBe('Diese Adresse nimmt nur POST, OPTIONS an.');
  await t.get('/rare');
  expect(await detail('/rare')).toMatch(/^Zu viele Anfragen.* in \d+ Minuten/);
  const early = await t.post('/small', { json: { too: 'much' }, headers: german });
  expect(early.json().detail).toBe('Die Anfrage ist größer als 5 Bytes.');
});

it('keeps the framework’s English for the visitors of an app that is written in German', async () => {
  const t = await site({ sourceLocale: 'de', config: { locales: ['de', 'en'] } });
  expect((await t.get('/nowhere')).json().detail).toBe('Nicht gefunden');
  expect((await t.get('/nowhere?lang=en')).json().detail).toBe('Not Found');
});

it('words symbolic messages without i18n too', async () => {
  const t = await testApp(shop());
  expect((await t.post('/order', { json: BAD, headers: german })).json().errors).toMatchObject({
    name: ['Use 2 letters'],
    note: ['Keep it short'],
    'items.0.id': ['Required'],
  });
});
