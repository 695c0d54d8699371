import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { parseFragment } from 'parse5';
import { describe, expect, it, onTestFinished } from 'vitest';
import { html, ViewSet } from '../src/index.ts';

function folder(files) {
  const root = mkdtempSync(join(tmpdir(), 'maxiter-test-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}
const views = (files, options = {}) =>
  new ViewSet({ folders: [{ path: folder(files) }], ...options });
const render = (source, data) => views({ 'x.eta': source }).render('x', data);
function page(files) {
  const set = views(files);
  return set.render('x', { n: 1 }, {}, set);
}

describe('printing', () => {
  it('escapes, prints nothing for null and undefined, and keeps white space', () => {
    const source = `<%= it.a %>|<%~ it.a %>|<%= null %><%~ undefined %>|<%= 0 %> <%= false %>\n<% if (true) { %>\n  it's \\ x\n<% } -%>\n.`;
    expect(render(source, { a: `<b a="'">&` })).toBe(
      `&lt;b a=&quot;&#39;&quot;&gt;&amp;|<b a="'">&||0 false\n\n  it's \\ x\n.`,
    );
  });

  it('prints Html as it is, with its values escaped', () => {
    expect(render('<%= it.h %>', { h: html`<p>${['<', html`<br>`]}${false}</p>` })).toBe(
      '<p>&lt;<br></p>',
    );
  });

  it.each(['<%= it.p %>', '<%~ it.p %>', '<%= [it.p] %>', '<%~ json({ a: it.p }) %>'])(
    'refuses a promise in %s',
    (source) => {
      expect(() => render(`\n${source}`, { p: Promise.reject(new Error('x')) })).toThrow(
        /x\.eta:2: A promise cannot be printed/,
      );
    },
  );

  it('prints dates in the host’s locale, in UTC unless told otherwise', () => {
    const set = views({
      'x.eta': `<%= date(it.at) %>|<%= date(it.at, { timeStyle: 'short', timeZone: 'Asia/Tokyo' }) %>|<%= date(null) %>`,
    });
    expect(set.render('x', { at: new Date('2026-03-08T23:30Z') }, { locale: () => 'de' })).toBe(
      '08.03.2026|08:30|',
    );
  });

  it('lets a view use a helper’s name for its own variable', () => {
    expect(
      render('<% const title = it.n; for (const url of [2]) { %><%= title + url %><% } %>', {
        n: 1,
      }),
    ).toBe('3');
  });

  it('reads a file with a BOM and CRLF, or in UTF-16', () => {
    expect(render('\uFEFFé\r\n<%= 1 %>')).toBe('é\n1');
    expect(render(Buffer.from('\uFEFFé\r\n<%= 1 %>', 'utf16le'))).toBe('é\n1');
  });
});

describe('any text', () => {
  const pieces = [
    '<',
    '>',
    '"',
    "'",
    '&',
    '&amp;',
    '</script>',
    '<!--',
    '</textarea>',
    '\n',
    '\u2028',
    '$&',
    '%>',
    ' ',
    'é😀',
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces) });
  const holds = (check) =>
    fc.assert(
      fc.asyncProperty(text, async (t) => check(t)),
      { seed: 1, numRuns: 300 },
    );
  const elements = (node) =>
    (node.childNodes ?? [])
      .filter((child) => child.tagName)
      .flatMap((child) => [child, ...elements(child)]);
  const textOf = (node) => node.childNodes.map((child) => child.value).join('');

  it('stays text in an element and in an attribute', async () => {
    const set = views({ 'x.eta': `<p a="<%= it.t %>" b='<%= it.t %>'><%= it.t %></p>` });
    await holds((t) => {
      const found = elements(parseFragment(set.render('x', { t })));
      expect(found.map((each) => [textOf(each), ...each.attrs.map(({ value }) => value)])).toEqual([
        [t, t, t],
      ]);
    });
  });

  it('stays data in a script', async () => {
    const set = views({ 'x.eta': '<script>(<%~ json({ t: it.t }) %>)</script><hr>' });
    await holds((t) => {
      const [script, ...rest] = elements(parseFragment(set.render('x', { t })));
      expect([runInNewContext(textOf(script)).t, rest.length]).toEqual([t, 1]);
    });
  });

  it('stays text in every part of a form', async () => {
    const set = views({
      'x.eta': `<% const f = form('a') %><%~ f.open() %><%~ f.summary() %><%~ f.field('a', { label: it.t, hint: it.t }) %>
<%~ f.field('b', { type: 'textarea' }) %><%~ f.field('c', { options: [it.t] }) %><%~ f.field('d', { type: 'radio', options: [it.t] }) %><%~ f.close() %>`,
    });
    const parse = async (t) => {
      const state = { values: { a: t, b: t, c: t, d: t }, errors: { a: [t], [`x${t}`]: [t] } };
      const form = () => ({
        url: t,
        method: 'POST',
        hidden: { _page: t },
        state,
        describe: () => undefined,
      });
      return elements(parseFragment(await set.render('x', { t: `x${t}` }, { form })));
    };
    const tags = (await parse('plain')).map(({ tagName }) => tagName);
    await holds(async (t) => {
      const found = await parse(t);
      expect(found.map(({ tagName }) => tagName)).toEqual(tags);
      expect(textOf(found.find(({ tagName }) => tagName === 'textarea'))).toBe(t);
    });
  });
});

describe('errors', () => {
  it.each([
    ['a\n\n<%= it.no.such %>', /x\.eta:3: Cannot read properties/],
    ['<%\n  const a = 1;\n  missing();\n%>', /x\.eta:3: missing is not defined/],
    ['a\n<% const = 1 %>', /x\.eta:2: Unexpected token/],
    ['a\n<%= it.a', /x\.eta:2: unclosed tag/],
    ['<%= await it.a %>', /x\.eta:1: .*cannot await/],
    ['\n<%~ include("nope") %>', /x\.eta:2: No view "nope"/],
    ['<%~ include("x") %>', /deeper than 64 levels/],
    ['<% const deep = (n) => n ? deep(n - 1) : null.x %>\n<%= it.deep(30) %>', /x\.eta:2: /],
  ])('name the file and line of %j', (source, message) => {
    const deep = (n) => (n ? deep(n - 1) : null.x);
    expect(() => render(source, { deep })).toThrow(message);
  });

  it('name the partial in which they arose', () => {
    const set = views({ 'x.eta': '<%~ include("parts/y") %>', 'parts/y.eta': '\n<%= nope %>' });
    expect(() => set.render('x')).toThrow(/parts.y\.eta:2/);
  });
});

describe('names', () => {
  it('cannot leave their folders', () => {
    const root = folder({
      'secret.eta': 'secret',
      'views/x.eta': '<%~ include(it.name) %>',
      'views/sub/ok.eta': 'ok',
    });
    symlinkSync(join(root, 'secret.eta'), join(root, 'views/link.eta'));
    const set = new ViewSet({ folders: [{ path: join(root, 'views') }] });
    for (const name of [
      '../secret',
      'sub/../../secret',
      join(root, 'secret'),
      '..\\secret',
      'link',
      '__proto__',
    ]) {
      expect(() => set.render(name)).toThrow('No view');
      expect(() => set.render('x', { name })).toThrow('No view');
    }
    expect(set.render('x', { name: '/sub/ok.eta' })).toBe('ok');
  });

  it('are relative in a partial when they begin with a dot, and partials see the data', () => {
    const set = views({
      'a/x.eta': '<%~ include("./y", { m: 2 }) %>',
      'a/y.eta': '<%= it.n + it.m %>',
    });
    expect(set.render('a/x', { n: 1 })).toBe('3');
  });
});

describe('files', () => {
  it.each([
    [false, 'old'],
    [true, 'new'],
  ])('with reload %s give the %s text after a change', (reload, expected) => {
    const path = folder({ 'x.eta': 'old' });
    const set = new ViewSet({ folders: [{ path }], reload });
    set.render('x');
    writeFileSync(join(path, 'x.eta'), 'new');
    writeFileSync(join(path, 'added.eta'), '');
    expect([set.render('x'), set.has('added')]).toEqual([expected, reload]);
  });
});

describe('layouts', () => {
  const layout = `<title><%= title() ?? 'Site' %></title><%~ block('side', () => { %>default<% }) %>|<%~ it.body %>`;

  it.each([
    ['x', '<title>Site</title>default|x'],
    [
      `<% title('A & B'); block('side', () => { %><b>own</b><% }) %>x`,
      '<title>A &amp; B</title><b>own</b>|x',
    ],
    [
      `<% append('side', '<'); prepend('side', () => { %>pre-<% }) %>x`,
      '<title>Site</title>pre-default&lt;|x',
    ],
    ['<% layout(false) %>x', 'x'],
    [`<% layout('bare', { m: 2 }) %>x`, '(x 1 2)'],
    [`<% layout('panel'); append('side', '!') %>x`, '<title>Site</title>panel!|[x]'],
  ])('wrap %j', (source, expected) => {
    const others = {
      'bare.eta': '(<%~ it.body %> <%= it.n %> <%= it.m %>)',
      'panel.eta': `<% layout(); block('side', 'panel') %>[<%~ it.body %>]`,
    };
    expect(page({ 'layout.eta': layout, 'x.eta': source, ...others })).toBe(expected);
  });
});
