import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fuzz } from '@maxiter/presets/fuzz';
import { Eta } from 'eta';
import * as fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { ViewSet } from '../src/index.ts';

const path = mkdtempSync(join(tmpdir(), 'maxiter-eta-'));
afterAll(() => rmSync(path, { recursive: true }));
writeFileSync(join(path, 'part.eta'), ' <i><%= it.name %></i> ');
writeFileSync(join(path, 'empty.eta'), '');
writeFileSync(join(path, 'slow.eta'), `<%~ embed('slow') %>`);

const data = () => ({ name: `<Ada's "&">`, n: 6, in: 8, list: ['a', '<b>'], on: true, off: false });

function ours(source, host) {
  writeFileSync(join(path, 'view.eta'), source);
  return new ViewSet({ folders: [{ path }] }).render('view', data(), host);
}
const etas = (source, config) => new Eta({ views: path, ...config }).renderString(source, data());

const one = (...values) => fc.constantFrom(...values);
const text = fc
  .array(
    one(
      'a',
      ' ',
      '\n',
      '\r\n',
      '\t',
      "'",
      '"',
      '`',
      '\\',
      '${',
      '%>',
      '/*',
      '//',
      '</p>',
      'é',
      '\u2028',
    ),
    { maxLength: 4 },
  )
  .map((pieces) => pieces.join(''));
const expression = one(
  'it.name',
  'it.n / 2',
  'it.in / 2',
  '(it.n) / 3 / 1',
  'it.n % 4',
  'it.list',
  'it.off',
  "'%>'",
  '"<%"',
  String.raw`'it\'s'`,
  '`a${`%>${it.n}`}`',
  '`${{ a: "}" }.a}`',
  '/* %> */ 1',
  'it.n > 1 ? "<" : ">"',
  String.raw`it.name.replace(/[a-z]\/?/g, '-')`,
  'it.list\n  .join("/")',
  'it.list[1].length',
  "include('part').trim().length",
  "include('part').toUpperCase()",
  "include('empty') || 'none'",
  "include('part', { name: 1 }).split('i').join('b')",
  "[...capture(() => output('xy'))].join()",
  "capture(() => output('x')) + 1",
  "JSON.stringify(include('part'))",
);

/** With `gap`, white space stands between tags even where JavaScript allows no statement. */
function templates(gap, trim) {
  const space = one('', ' ', '\n  ');
  const tag = (code, mark = '') =>
    fc
      .tuple(trim, space, code, one(' ', '\n'), trim)
      .map(([a, b, c, d, e]) => `<%${a}${mark}${b}${c}${d}${e}%>`);
  const run = (...codes) => tag(one(...codes));
  const all = (...parts) => fc.tuple(...parts).map((each) => each.join(''));
  return fc.letrec((tie) => ({
    body: fc.array(tie('node'), { maxLength: 4 }).map((nodes) => nodes.join('')),
    node: fc.oneof(
      { maxDepth: 3 },
      text,
      tag(expression, '='),
      tag(expression, '~'),
      run(
        '',
        '// note',
        '/* "%>\' */',
        "// was: output('%>');\n",
        'output(it.n)',
        'var a = 1; a--;',
      ),
      run("output(include('part').trim())", '{ const url = "/"; output(url) }'),
      all(
        run('if (it.on) {', 'if (it.off) {'),
        tie('body'),
        run('}'),
        gap,
        run('else {', 'else if (it.n) {'),
        tie('body'),
        run('}'),
      ),
      all(
        run('switch (it.n) {'),
        gap,
        run('case 6:', 'case 1:'),
        tie('body'),
        run('break; default:'),
        tie('body'),
        run('}'),
      ),
      all(run('for (const each of it.list) {'), tie('body'), run('}')),
      all(run('it.list'), gap, run('.forEach((each) => {'), tie('body'), run('});')),
      all(run('try {'), tie('body'), run('}'), gap, run('catch {}', 'finally {}')),
      all(run('do {'), tie('body'), run('}'), gap, run('while (it.off);')),
      all(
        run('{ const held = capture(() => {'),
        tie('body'),
        run('}); output(held.trimEnd().slice(1)) }'),
      ),
    ),
  })).body;
}

/** Eta takes a tag that begins with a sign for one with a mark, and then refuses it. */
function judged(source, config) {
  try {
    return etas(source, config);
  } catch {
    return fc.pre(false);
  }
}

describe('a template that Eta renders', () => {
  fuzz(
    'gives the same text',
    templates(one(''), one('', '', '-', '_')),
    (source) => {
      const expected = judged(source, { autoTrim: false });
      expect(ours(source)).toBe(expected);
    },
    600,
  );

  fuzz(
    'gives the same but for line breaks, where it counts on Eta to drop them',
    templates(one('\n'), one('')).filter((source) => !source.includes('held')),
    (source) => {
      const expected = judged(source);
      expect(ours(source).replaceAll('\n', '')).toBe(expected.replaceAll('\n', ''));
    },
    300,
  );
});

it.each([
  [`<% // the user's name %><b>Ada's</b><% // end %>!`, `<b>Ada's</b>!`],
  [`<% // a 5" disk %><a href="/">b</a><% // and a \` %>!`, `<a href="/">b</a>!`],
  [`<% // see /* below %>a<% /* b */ %>c`, 'ac'],
  [`<%~ it.name.replace(/['"]/g, '') %> isn't<%= 1 %>'`, `<Adas &> isn't1'`],
  [`<%= /%>/.test('a') %>`, 'false'],
  [`<%= it.n // six %>|<%= %>|`, '6||'],
  [
    '<% if (it.off) { %>\n  a\n<% } %>\n  <% // or %>\n<% else { %>\n  b\n<% } %>\n<%= 1 %> <%= 2 %>',
    '\n  b\n\n1 2',
  ],
])('reads what Eta misreads or refuses: %s', (source, expected) => {
  expect(ours(source)).toBe(expected);
});

it.each([
  ["a\n<% const a = 1;\nconst b = 'c %>", /view\.eta:3: unclosed string/],
  ['a\n\n<%= it.n', /view\.eta:3: unclosed tag/],
  ['<% if (it.on) { %>a<% } %>\n<% else { %>\n<%= it.n it.n %><% } %>', /view\.eta:3: /],
  ['<% if (it.on) { %>a<% } %>text<% else { %><% } %>', /view\.eta:1: .*else/],
])('names the line of a mistake: %s', (source, message) => {
  expect(() => ours(source)).toThrow(message);
});

it('escapes what a string method makes of markup, and refuses to cut an embed that is to come', async () => {
  expect(ours(`<%= capture(() => { %><b>@</b><% }).replace('@', it.list[1]) %>`)).toBe(
    '&lt;b&gt;&lt;b&gt;&lt;/b&gt;',
  );
  const host = { embed: async () => 'late' };
  expect(await ours(`<%~ include('slow').trim() %>`, host)).toBe('late');
  expect(() => ours(`<%~ include('slow').slice(1) %>`, host)).toThrow(/slice\(\) cannot work/);
});

it.each([
  ['<%= it.n %>\nb', '6\nb', '6b'],
  ['<%= it.none %>|<%~ null %>', '|', 'undefined|null'],
  [`<%= include('part', { name: 1 }) %>`, ' <i>1</i> ', ' &lt;i&gt;1&lt;/i&gt; '],
  [`<%= typeof include('part') %>`, 'object', 'string'],
])('differs as the manual says: %s', (source, here, there) => {
  expect([ours(source), etas(source)]).toEqual([here, there]);
});
