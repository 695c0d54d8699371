import { injectable, Instance } from '@maxiter/core';
import { database } from '@maxiter/database';
import { mail, Mailer } from '@maxiter/mail';
import { job, Queue, queue } from '@maxiter/queue';
import { testApp } from '@maxiter/testing';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectLocale, i18n, Translator } from '../src/index.ts';
import { german, moduleOf, site } from './harness.ts';

const COUNT = '{count, plural, one {# comment} other {# comments}}';

describe('a message', () => {
  it('is keyed by its text, or by a symbol in a flat or nested file', async () => {
    const t = await site({
      files: {
        'locales/en.json': { post: { title: 'Title of {name}' } },
        'locales/de.json': {
          [COUNT]: '{count, plural, one {# Kommentar} other {# Kommentare}}',
          'post.title': 'Titel von {name}',
          Untranslated: '',
        },
      },
    });
    const { t: say } = t.resolve(Translator);
    const all = (locale) => [
      say(COUNT, { count: 1 }, locale),
      say(COUNT, { count: 1200 }, locale),
      say('post.title', { name: 'Ada' }, locale),
      say('Untranslated', {}, locale),
    ];
    expect(all('en')).toEqual(['1 comment', '1,200 comments', 'Title of Ada', 'Untranslated']);
    expect(all('de')).toEqual(['1 Kommentar', '1.200 Kommentare', 'Titel von Ada', 'Untranslated']);
    expect(all('not a locale')).toEqual(all('en'));
    expect(all('en-XA')[0]).toBe('⟦1 comment⟧');
  });

  it('keeps the plural rules of the language that it is written in', async () => {
    const { t } = (await site()).resolve(Translator);
    expect(t(COUNT, { count: 21 }, 'ru')).toBe('21 comments');
  });

  it('keeps an apostrophe before a value, and shows dates in UTC', async () => {
    const { t } = (await site()).resolve(Translator);
    expect(t("Voici l'{thing}", { thing: 'article' })).toBe("Voici l'article");
    expect(t('{at, time, ::HHmm}', { at: new Date('2026-03-08T23:30Z') })).toBe('23:30');
  });

  it('names the key and the value that it lacks', async () => {
    const { t } = (await site()).resolve(Translator);
    expect(() => t('Hi {name}', { nmae: 'Ada' })).toThrow(/"app" cannot say "Hi \{name\}".*"name"/);
    expect(() => t('Hi {name', {})).toThrow(expect.objectContaining({ code: 'MX_I18N_MESSAGE' }));
  });

  it('gives back any value, and any unknown key without values, as it is', async () => {
    const { t } = (await site()).resolve(Translator);
    const texts = fc.oneof(fc.string(), fc.constantFrom('__proto__', 'constructor', "'{a}'"));
    fc.assert(
      fc.property(texts, (text) => {
        expect([t(text), t('<{text}>', { text })]).toEqual([text, `<${text}>`]);
      }),
      { seed: 1 },
    );
  });

  it('stays text in a page, also beside a value that is markup', async () => {
    const t = await site({
      files: {
        'locales/de.json': {
          'Hi {name}': '<i>Hallo</i> {name}',
          '{link} by {name}': '{name} & {link}',
        },
        'views/pages/index.eta': `<% const name = '<b>', link = capture(() => { %><a>x</a><% }) %><%= t('Hi {name}', { name }) %>|<%= t('{link} by {name}', { link, name }) %>`,
      },
    });
    expect((await t.client(german).visit('/')).text).toBe(
      '&lt;i&gt;Hallo&lt;/i&gt; &lt;b&gt;|&lt;b&gt; &amp; <a>x</a>',
    );
  });
});

describe('the look-up', () => {
  const saying = (word, keys) => Object.fromEntries([...keys].map((key) => [key, word]));

  it('goes from the instance’s overrides by the module’s to its own file', async () => {
    const comments = moduleOf('comments', { 'locales/de.json': saying('own', 'abcd') });
    const blog = moduleOf('blog', {}, { modules: [comments()] });
    const t = await site({
      modules: [blog(), blog({ as: 'news' }), comments()],
      files: {
        'locales/de.json': saying('app', 'abcd'),
        'locales/modules/comments/de.json': saying('module', 'abc'),
        'locales/modules/blog/comments/de.json': saying('path', 'ab'),
        'locales/modules/news/comments/de.json': saying('instance', 'a'),
      },
    });
    const words = (name) => [...'abcd'].map((key) => t.resolve(Translator, name).t(key, {}, 'de'));
    expect(words('news/comments')).toEqual(['instance', 'path', 'module', 'own']);
    expect(words('blog/comments')).toEqual(['path', 'path', 'module', 'own']);
    expect(words('comments')).toEqual(['module', 'module', 'module', 'own']);
    expect(words('blog')).toEqual([...'abcd']);
  });

  it('falls back on the language, the configured ones, the default and the source', async () => {
    const t = await site({
      config: { locales: ['de', 'en', 'gl-ES'], fallbacks: { gl: ['es'] } },
      files: {
        'locales/gl_es.json': saying('gl-ES', 'a'),
        'locales/gl.json': saying('gl', 'ab'),
        'locales/es.json': saying('es', 'abc'),
        'locales/de.json': saying('de', 'abcd'),
        'locales/en.json': saying('en', 'e'),
      },
    });
    const words = (locale) => [...'abcdef'].map((key) => t.resolve(Translator).t(key, {}, locale));
    expect(words('gl-ES')).toEqual(['gl-ES', 'gl', 'es', 'de', 'en', 'f']);
    expect(words('en-GB')).toEqual(['a', 'b', 'c', 'd', 'en', 'f']);
    expect(words(undefined)).toEqual(['de', 'de', 'de', 'de', 'en', 'f']);
  });

  it('gives the layout, a module’s page and its embed each their own words', async () => {
    const side = moduleOf('side', {
      'locales/de.json': { Page: 'Rand' },
      'views/pages/side.eta': `<%= t('Page') %>`,
    });
    const blog = moduleOf(
      'blog',
      {
        'locales/de.json': { Page: 'Seite' },
        'views/pages/index.eta': `<%= t('Page') %> <%~ embed('side:pages.side') %>`,
      },
      { modules: [side()] },
    );
    const t = await site({
      modules: [blog()],
      files: {
        'locales/de.json': { Page: 'Start' },
        'views/layout.eta': `<%= t('Page') %> <%~ it.body %>`,
      },
    });
    expect((await t.client(german).visit('/')).text).toBe('Start Seite Rand');
  });
});

describe('without i18n mounted', () => {
  it('a module speaks its source language, and reads no other file', async () => {
    const shop = moduleOf(
      'shop',
      {
        'locales/de.json': { 'cart.title': 'Warenkorb' },
        'locales/fr.json': '{ broken',
        'views/pages/index.eta': `<%= t('cart.title') %> <%= t('{n, number} <Stück>', { n: 1000 }) %> <%= languages().length %>`,
      },
      { sourceLocale: 'de', middleware: [detectLocale] },
    );
    const t = await testApp(shop);
    expect((await t.visit('/?lang=fr')).text).toBe('Warenkorb 1.000 &lt;Stück&gt; 0');
    const translator = t.resolve(Translator, 'shop');
    expect([translator.t('cart.title'), translator.locale]).toEqual(['Warenkorb', 'de']);
  });

  it('a module needs no folder', async () => {
    const t = await testApp(moduleOf('bare', {}, { root: undefined }));
    expect(t.resolve(Translator, 'bare').t(COUNT, { count: 2 })).toBe('2 comments');
  });
});

it('a job and its mail speak the language of the request that added it', async () => {
  @job()
  class Greet {
    constructor(
      private readonly mailer: Mailer,
      private readonly translator: Translator,
    ) {}

    run() {
      const subject = this.translator.t('Welcome');
      return this.mailer.send({ to: 'ada@example.com', subject, view: 'welcome' });
    }
  }
  @injectable()
  class AddJob {
    constructor(private readonly jobs: Queue) {}

    async handle() {
      await this.jobs.add(Greet);
      return 'added';
    }
  }
  const club = moduleOf(
    'club',
    {
      'locales/de.json': { Welcome: 'Willkommen', Hello: 'Hallo' },
      'views/welcome.eta': `<p><%= t('Hello') %></p>`,
    },
    {
      imports: [i18n, mail, queue],
      jobs: { greet: Greet },
      routes: (routes) => routes.post('/join', { middleware: [AddJob] }, () => {}),
    },
  );
  const t = await site({ modules: [database(), queue(), mail(), club()] });
  await t.client(german).post('/join');
  await t.post('/join');
  await t.drain();
  expect(t.inbox.messages.map(({ subject, text }) => `${subject} ${text}`).sort()).toEqual([
    'Welcome Hello',
    'Willkommen Hallo',
  ]);
  const translator = t.resolve(Translator, 'club');
  expect(await t.resolve(Instance).run(() => translator.locale, { locale: 'de_at' })).toBe('de-AT');
});
