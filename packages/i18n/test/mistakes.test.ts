import { describe, expect, it } from 'vitest';
import { Translator } from '../src/index.ts';
import { moduleOf, site, warningsOf } from './harness.ts';

const de = (messages) => ({ files: { 'locales/de.json': messages } });

async function said(messages, key, values) {
  return (await site(de(messages))).resolve(Translator).t(key, values, 'de');
}

describe('apostrophes', () => {
  it.each([
    ["'{name}' löschen?", "'Tee' löschen?"],
    ["'{ name }' und '{n, number}'", "'Tee' und '1.200'"],
    ["'{name} ({n})' ist weg", "'Tee (1200)' ist weg"],
    ["'{name} ist weg", "'Tee ist weg"],
    ["{n}'{name}", "1200'Tee"],
    ["{n, plural, one {'{name}'} other {# mal '{name}'}}", "1.200 mal 'Tee'"],
    ["l'<b>{name}</b>", "l'<b>Tee</b>"],
    ["''{name}''", "'Tee'"],
    ["'{'{name}'}'", '{Tee}'],
    ["'{'name'}'", '{name}'],
    ["'{name}' kennt '{slug}'", "'Tee' kennt {slug}"],
    ["'{name} {'", '{name} {'],
    ["{n, plural, other {'#'{n}}}", '#1200'],
  ])('in %s give %s', async (message, text) => {
    expect(await said({ a: message }, 'a', { name: 'Tee', n: 1200 })).toBe(text);
  });

  it('may quote a value in the source alone', async () => {
    const key = "Delete '{name}'?";
    const { t } = (await site(de({ [key]: '„{name}“ löschen?' }))).resolve(Translator);
    expect(['en', 'de'].map((locale) => t(key, { name: 'Tee' }, locale))).toEqual([
      "Delete 'Tee'?",
      '„Tee“ löschen?',
    ]);
    expect(t(key, {}, 'en')).toBe('Delete {name}?');
  });
});

describe('forms and styles', () => {
  it.each([
    ['{n, plural, One {# Tag} other {# Tage}}', '1 Tag'],
    ['{n, plural, ONE {# Tag} Other {# Tage}}', '1 Tag'],
    ['{n, plural, =01 {ein Tag} other {# Tage}}', 'ein Tag'],
    ['{role, select, Other {{n, plural, One {# Tag} other {# Tage}}}}', '1 Tag'],
    ['{role, select, Gast {groß} gast {klein} other {x}}', 'groß'],
    ['{n, number, Percent}', '100\u00a0%'],
    ['{größe}'.normalize('NFD'), 'L'],
  ])('%s gives %s', async (message, text) => {
    expect(await said({ a: message }, 'a', { n: 1, role: 'Gast', größe: 'L' })).toBe(text);
  });

  it.each([
    ['{n, plural, = 0 {nie} other {#}}', /de\.json:1 "a" is no ICU.*=0 without a space/],
    ["{n, plural, one {Klaus'} other {#}}", /de\.json:1 "a" is no ICU.*apostrophe before \}/],
  ])('%s stops the boot with a remedy', async (message, error) => {
    await expect(site(de({ a: message }))).rejects.toThrow(error);
  });

  const ROLE = '{role, select, editor {a} guest {b} other {c}}';
  it.each([
    ['a', '{n, plural, eins {#} other {#}}', /^de\.json:1 "a" .*"eins".*Use one, other/],
    ['a', '{n, plural, zero {nie} other {#}}', /"zero", which de never chooses.*=0/],
    ['a', '{n, plural, 1 {ein} other {#}}', /plural form "1"/],
    ['a', '{at, date, dd.MM.yyyy}', /"a" gives \{at\} a style.*::yMMdd/],
    ['a', '{n, number, currency}', /::currency\/EUR/],
    ['Delete {name}', "'{Name}' löschen", /^de\.json "Delete \{name\}" has '\{Name\}'/],
    [ROLE, ROLE.replace('editor', 'Editor'), /by "Editor", where its source has editor/],
    ['de', { Save: 'Speichern' }, /^de\.json has all its keys under "de"/],
  ])('%s as %j is warned of', async (key, message, warning) => {
    expect(await warningsOf(de({ [key]: message }))).toEqual([expect.stringMatching(warning)]);
  });

  it('may differ from the source as a language needs', async () => {
    const files = {
      'locales/de.json': { [ROLE]: '{role, select, editor {a} other {c}}' },
      'locales/pl.json': {
        [ROLE]: ROLE.replace('other', 'admin {d} other'),
        a: '{n, plural, =0 {a} one {b} few {c} many {d} other {e}} {at, date, long}',
      },
      'locales/ja.json': { a: '{n, plural, one {#} other {#}}' },
      'locales/en.json': { b: '{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}' },
    };
    expect(await warningsOf({ files })).toEqual([]);
  });
});

describe('a key', () => {
  it.each([
    ['in NFD', 'Café'.normalize('NFD'), 'Café'],
    ['with a non-breaking space', 'Sign\u00a0in', 'Sign in'],
    ['with white space around it', ' Save\t', 'Save'],
    ['with a line break', 'Sign\r\n  in', 'Sign in'],
    ['with an invisible character', '\u200bSave', 'Save'],
    ['with a curly apostrophe', 'It’s', "It's"],
  ])('is found %s, in the file or in the code', async (_, odd, plain) => {
    expect(await said({ [odd]: 'Ja' }, plain)).toBe('Ja');
    expect(await said({ [plain]: 'Ja' }, odd)).toBe('Ja');
  });

  it('is found with a stray space in a group or a symbol', async () => {
    expect(await said({ 'post ': { title: 'Titel' } }, 'post.title')).toBe('Titel');
    expect(await said({ 'greeting ': 'Hallo {n}' }, 'greeting', { n: 1 })).toBe('Hallo 1');
  });

  it('is found by its own spelling alone once it is very long', async () => {
    const key = 'é'.repeat(5000);
    expect(await said({ [key]: 'Lang' }, key)).toBe('Lang');
    expect(await said({ [key]: 'Lang' }, `${key} `)).toBe(`${key} `);
  });

  it('overrides one that looks alike, unless a file tells them apart', async () => {
    const shop = moduleOf('shop', { 'locales/de.json': { Café: 'a', To: 'b', 'To ': 'c' } });
    const files = { 'locales/modules/shop/de.json': { ['Café'.normalize('NFD')]: 'A', To: 'B' } };
    const { t } = (await site({ files, modules: [shop()] })).resolve(Translator, 'shop');
    expect(['Café', 'To', 'To '].map((key) => t(key, {}, 'de'))).toEqual(['A', 'B', 'c']);
  });

  it('is missing once, as the code spells it', async () => {
    const t = await site({
      files: {
        'views/layout.eta': `<%= t('Café') %><%= t('Sign in') %>`,
        'locales/de.json': { 'Sign\u00a0in': 'Anmelden' },
        'locales/fr.json': { ['Café'.normalize('NFD')]: 'Café' },
      },
    });
    const { out } = await t.run('i18n', 'missing', '--json');
    expect(JSON.parse(out)).toEqual([{ instance: 'app', locale: 'de', key: 'Café' }]);
  });
});

describe('a file that is not read', () => {
  const unread = (warnings) => warnings.map((text) => text.split(' is not read. ')[0]);

  it('is named in a warning', async () => {
    const names = [
      'blog/de.json',
      'de.json.txt',
      'de.json5',
      'de.po',
      'de.ts',
      'de.yaml',
      'de.yml',
      'de/LC_MESSAGES/app.mo',
      'de/common.json',
      'messages_de.properties',
      'modules/blgo/de.json',
      'modules/blog/de.yml',
      'modules/de.json',
    ];
    const files = Object.fromEntries(names.map((name) => [`locales/${name}`, 'no JSON']));
    const blog = moduleOf('blog', { 'locales/fr.yml': '' });
    const warnings = await warningsOf({ files, modules: [blog(), blog({ as: 'news' })] });
    expect(unread(warnings).sort()).toEqual([...names, 'fr.yml'].sort());
  });

  it('is none of the notes, backups and overrides of a child', async () => {
    const names = ['README.md', '.DS_Store', 'de.json~', 'de.json.bak', 'modules/blog/faq/de.json'];
    const files = Object.fromEntries(names.map((name) => [`locales/${name}`, {}]));
    const blog = moduleOf('blog', {}, { modules: [moduleOf('faq', {})()] });
    expect(await warningsOf({ files, modules: [blog()] })).toEqual([]);
  });

  it('counts without i18n only in the source language', async () => {
    const shop = moduleOf('shop', {
      'locales/en.yml': '',
      'locales/de.yml': '',
      'locales/fr.json': {},
    });
    expect(unread(await warningsOf({ modules: [shop()], mounted: false }))).toEqual(['en.yml']);
  });

  it('is like an empty one, which a failed export leaves', async () => {
    expect(await warningsOf(de(''))).toEqual([expect.stringMatching(/^de\.json is empty/)]);
  });

  it('may be that of a region which the app does not offer', async () => {
    const files = { 'locales/de-DE.json': { Save: 'Speichern' } };
    expect(await warningsOf({ files })).toEqual([
      expect.stringMatching(/^de-DE\.json is not used for de\./),
    ]);
    expect(await warningsOf({ files, config: { fallbacks: { de: ['de-DE'] } } })).toEqual([]);
  });
});
