import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  defineModule,
  html,
  injectable,
  Instance,
  Logger,
  Monitor,
  optional,
  redirectOr,
  ValidationError,
  view,
} from '../src/index.ts';
import { boot, folder, problems, serve } from './harness.ts';

it('a module that is not mounted can leave its optional importers a stand-in', async () => {
  const shout = defineModule({
    name: 'shout',
    providers: [{ token: 'volume', useValue: 11 }],
    exports: ['volume'],
    helpers: { say: (_, text) => text.toUpperCase() },
    whenAbsent: {
      providers: [{ token: 'volume', useValue: 1 }],
      helpers: { say: (_, text) => text },
    },
  });
  const root = folder({ 'views/hi.eta': `<%= say('hi') %>` });
  const greeter = defineModule({ name: 'greeter', root, imports: [optional(shout)] });
  const outcome = async (modules) => {
    const { app } = await boot({ modules });
    return [await app.render('greeter:hi'), app.resolve('volume', 'greeter')];
  };
  expect(await outcome([greeter()])).toEqual(['hi', 1]);
  expect(await outcome([greeter(), shout()])).toEqual(['HI', 11]);
});

it('a helper that is made for each importer knows whose view calls it', async () => {
  @injectable()
  class Whose {
    constructor(private readonly instance: Instance) {}
    handle() {
      return this.instance.name;
    }
  }
  const providers = [{ token: Whose, useClass: Whose, perImporter: true }];
  const naming = defineModule({ name: 'naming', providers, helpers: { whose: Whose } });
  const root = folder({ 'views/pages/index.eta': '<%= whose() %>' });
  const { text } = await serve({
    root: folder({ 'views/layout.eta': '<%= whose() %>(<%~ it.body %>)' }),
    modules: [naming(), defineModule({ name: 'shop', root, imports: [naming] })()],
  });
  expect(await text('/')).toBe('app(shop)');
});

it('a mount without URLs still answers sub-requests, and gives them data for a redirect', async () => {
  const notes = defineModule({
    name: 'notes',
    routes(r) {
      r.get('/:id', { name: 'show' }, () => {});
      r.post('/:id', { name: 'save' }, ({ id }) => redirectOr('show', { id }, { saved: id }));
    },
  });
  const { ask, json } = await serve({
    modules: [notes({ at: '/notes' }), notes({ as: 'hidden', at: false })],
    routes: (r) => r.post('/via', (_, ctx) => ctx.call('hidden:save', { id: 2 })),
  });
  const form = { method: 'POST', body: new URLSearchParams() };
  expect((await ask('/notes/1', form)).headers.get('location')).toBe('/notes/1');
  expect([await json('/notes/1', { method: 'POST' }), await json('/via', form)]).toEqual([
    { saved: '1' },
    { saved: '2' },
  ]);
  expect((await ask('/1', form)).status).toBe(404);
});

it('providers can wrap embeds and reword errors', async () => {
  const hooks = {
    wrapEmbed: (markup, ctx) => html`<i title="${ctx.action}">${markup}</i>`,
    translateError: ({ cause }) => new ValidationError({ n: [`Falsch: ${cause[0].code}`] }),
  };
  const { text, json } = await serve({
    root: folder({ 'views/pages/index.eta': `<%~ embed('part', { n: 1 }) %>` }),
    providers: [{ token: 'hooks', useValue: hooks }],
    routes: (r) => r.get('/part', { name: 'part', input: z.object({ n: z.number() }) }, () => '<'),
  });
  expect(await text('/')).toBe('<i title="app:part">&lt;</i>');
  expect((await json('/part')).errors).toEqual({ n: ['Falsch: invalid_type'] });
});

it('two versions of the framework stop the boot', async () => {
  const root = folder({
    'package.json': '{ "dependencies": { "@maxiter/mail": "*" } }',
    'node_modules/@maxiter/mail/package.json': '{ "name": "@maxiter/mail", "version": "0.0.1" }',
  });
  expect(await problems({ root })).toMatchObject([
    { code: 'MX_VERSION_MIXED', message: expect.stringContaining('@maxiter/mail 0.0.1') },
  ]);
});

describe('the monitor', () => {
  it('tells of spans with their request and depth, and of log entries', async () => {
    const { app, text } = await serve({
      root: folder({
        'views/pages/index.eta': `<%~ embed('part') %>`,
        'views/part.eta': '<%= ctx.requestId %>',
      }),
      routes: (r) => r.get('/part', { name: 'part' }, () => view('part')),
    });
    const [spans, entries] = [[], []];
    app.resolve(Monitor).onSpan((span) => spans.push(span));
    app.resolve(Monitor).onLog((entry) => entries.push(entry));
    app.resolve(Logger).info('Hello', { password: 'hunter2' });
    const requestId = await text('/');
    expect(spans).toMatchObject([
      { name: 'render app:part', depth: 1, requestId },
      { name: 'app:part', depth: 1, requestId },
      { name: 'render app:pages/index', depth: 0, requestId },
    ]);
    expect(entries[0].msg).toBe('Hello');
    expect(JSON.stringify(entries)).not.toContain('hunter2');
  });

  it('hides the secrets of a config', async () => {
    const config = {
      title: 'Shop',
      tokenLifetimeMs: 900,
      apiKey: 'hunter2',
      jwt: { keys: [{ d: 'hunter2' }] },
      urls: [
        'postgres://me:hunter2@db:5432/shop',
        'mysql://me:12/hunter2@db/shop',
        'https://chat.example/services/T1/hunter2',
        'redis://db?password=hunter2',
        'Server=db;Pwd = hunter2',
        'root:hunter2@tcp(db)/shop',
      ],
      client: new Map([['a', 'hunter2']]),
    };
    const shop = defineModule({ name: 'shop', config: z.looseObject({}) });
    const { app } = await boot({ modules: [shop({ config })] });
    const shown = app.resolve(Monitor).configOf('shop');
    expect(JSON.stringify(shown)).not.toContain('hunter2');
    expect(shown).toMatchObject({ title: 'Shop', tokenLifetimeMs: 900 });
    expect(shown.urls[0]).toBe('postgres://[hidden]@db:5432/shop');
  });
});
