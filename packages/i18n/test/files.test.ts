import { describe, expect, it } from 'vitest';
import { Translator } from '../src/index.ts';
import { german, moduleOf, site } from './harness.ts';

const TEXT = '{\n  "Action": "Ação 😀"\n}\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file', () => {
  it.each([
    ['with a byte-order mark', 'pt-BR.json', `\ufeff${TEXT}`],
    ['in UTF-16 LE', 'pt-BR.json', utf16(`\ufeff${TEXT}`)],
    ['in UTF-16 BE', 'pt-BR.json', utf16(`\ufeff${TEXT}`).swap16()],
    ['in UTF-16 without a mark', 'pt-BR.json', utf16(TEXT)],
    ['with CRLF', 'pt-BR.json', TEXT.replaceAll('\n', '\r\n')],
    ['with comments and a last comma', 'pt-BR.jsonc', '// a\n{ /* b */ "Action": "Ação 😀", }'],
    ['named with an underscore', 'pt_BR.json', TEXT],
    ['named in another case', 'pt-br.JSON', TEXT],
  ])('is read %s', async (_, name, content) => {
    const litter = { 'locales/._de.json': '\0', 'locales/notes.txt': '', 'locales/fr.json': '' };
    const t = await site({ files: { [`locales/${name}`]: content, ...litter } });
    expect(t.resolve(Translator).t('Action', {}, 'pt-BR')).toBe('Ação 😀');
  });

  it.each([
    ['{\n"a": "b"\n"c": "d" }', /de\.json:3 is not valid JSON \(comma expected\)/],
    ['{\n"a": { "b": "{n" } }', /de\.json:2 "a\.b" is no ICU message/],
    ['{ "a": "{n, plural, one {x}}" }', /"a" is no ICU message \(missing other clause\)/],
    ['{ "a": ["b"] }', /de\.json:1 "a" must be text/],
    ['{ "a.b": "c", "a": { "b": "d" } }', /"a\.b" is there twice/],
    ['["a"]', /de\.json:1 must hold an object/],
    ['{ "Hi {name}": "Hallo {Name}" }', /de\.json "Hi \{name\}" uses \{Name\}/],
    [Buffer.from('{ "a": "ä" }', 'latin1'), /de\.json is neither UTF-8 nor UTF-16/],
  ])('stops the boot if it holds %s', async (content, message) => {
    await expect(site({ files: { 'locales/de.json': content } })).rejects.toMatchObject({
      code: 'MX_I18N_FILE',
      message: expect.stringMatching(message),
    });
  });

  it('is reported together with all other faulty ones', async () => {
    const shop = moduleOf('shop', { 'locales/german.json': {} });
    const files = { 'locales/pt-br.json': {}, 'locales/pt_BR.json': {} };
    await expect(site({ files, modules: [shop()] })).rejects.toThrow(
      /german\.json is not named for a language[^]*is a second file for pt-BR/,
    );
  });

  it('belongs to one app', async () => {
    const page = { 'views/pages/index.eta': `<%= t('Yes') %>` };
    const one = await site({ files: { ...page, 'locales/de.json': { Yes: 'Ja' } } });
    const other = await site({ files: page });
    const said = (t) => t.client(german).visit('/');
    expect([(await said(one)).text, (await said(other)).text]).toEqual(['Ja', 'Yes']);
  });
});

describe('i18n missing', () => {
  const missing = async (t, ...words) => {
    const { code, out } = await t.run('i18n', 'missing', '--json', ...words);
    return [code, JSON.parse(out).map((row) => Object.values(row).join(' | '))];
  };

  it('lists the keys of views, code, overrides and other locales', async () => {
    const blog = moduleOf('blog', {
      'views/a.eta': `<%= t('Done') %><%= t("It's") %><%= t('post.title') %><%= t(it.any) %>`,
      'src/deep/b.ts': `// t('Comment')\nthis.translator.t(\n  'Don\\'t {n}\\u2026',\n  { n }); split('x'); t('a' + b); t(\`c\${d}\`)`,
      'src/b.test.ts': `t('Test')`,
      'locales/de.json': { Done: 'Fertig', Blank: '' },
      'locales/fr.json': { Elsewhere: 'Ailleurs' },
    });
    const t = await site({
      config: { locales: ['en', 'de-AT'] },
      modules: [blog(), blog({ as: 'news' })],
      files: {
        'views/layout.eta': `<%= t('Home') %>`,
        'views/modules/news/a.eta': `<%= t('Extra') %>`,
        'locales/modules/blog/de.json': { Elsewhere: 'Anderswo', "It's": 'Es ist' },
      },
    });
    expect(await missing(t)).toEqual([
      1,
      [
        'blog | en | post.title',
        "blog | de-AT | Don't {n}…",
        'blog | de-AT | post.title',
        'news | en | post.title',
        "news | de-AT | Don't {n}…",
        'news | de-AT | Extra',
        'news | de-AT | post.title',
        'app | de-AT | Home',
      ],
    ]);
  });

  it('ends with 0 if nothing is missing, and can look ahead to a new locale', async () => {
    const t = await site({
      modules: [moduleOf('blog', {})()],
      files: {
        'views/layout.eta': `<%= t('Home') %>`,
        'locales/de.json': { Home: 'Start' },
        'locales/fr.json': { Required: 'Obligatoire' },
      },
    });
    expect(await t.run('i18n', 'missing')).toMatchObject({ code: 0, out: 'Nothing is missing.' });
    const [, rows] = await missing(t, '--locale', 'fr');
    expect(rows).toEqual(expect.arrayContaining(['app | fr | Home', 'app | fr | Not Found']));
    expect(rows).not.toContain('app | fr | Required');
    expect(await missing(t, '--locale', 'fr', '--module', 'blog')).toEqual([0, []]);
    expect((await t.run('i18n', 'missing', '--module', 'x')).errors).toContain('blog, app');
  });
});
