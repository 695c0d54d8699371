import { describe, expect, it } from 'vitest';
import { controller, defineModule, ForbiddenError } from '../src/index.ts';
import { folder, problems, serve } from './harness.ts';

@controller()
class Posts {
  show({ id }) {
    return `post ${id}`;
  }
}

describe('file pages and view routes', () => {
  it('lie under the mount, behind its middleware, and have names', async () => {
    const docs = defineModule({
      name: 'docs',
      root: folder({
        'views/pages/index.eta': `<%= url('pages.about') %>`,
        'views/pages/about.eta': 'about',
        'views/pages/guides/[topic].eta': 'on <%= it.topic %>',
        'views/pages/_partial.eta': 'hidden',
        'views/terms.eta': '<%= it.lang %> <%= it.year %>',
      }),
      routes: (r) => r.view('/terms/:lang', 'terms', { data: { year: 2026 } }),
    });
    const refuse = () => Promise.reject(new ForbiddenError());
    const { text, ask } = await serve({
      modules: [docs({ at: '/docs' }), docs({ as: 'own', at: '/own', middleware: [refuse] })],
    });
    const pages = await Promise.all(
      ['', '/about', '/guides/x', '/terms/de'].map((path) => text(`/docs${path}`)),
    );
    expect(pages).toEqual(['/docs/about', 'about', 'on x', 'de 2026']);
    expect([(await ask('/docs/_partial')).status, (await ask('/own/about')).status]).toEqual([
      404, 403,
    ]);
  });
});

describe('a route file', () => {
  const appWith = (content) => ({
    root: folder({ 'routes.json': content, 'views/about.eta': 'about' }),
    controllers: { posts: Posts },
    routes: (r) => r.group({ prefix: '/v1' }, (inner) => inner.file('routes.json')),
  });
  const entries = JSON.stringify([
    { method: ['get', 'POST'], path: '/posts/:id', action: 'posts.show' },
    { path: '/about', view: 'about' },
    { path: '/p/:id', redirect: 'posts.show', status: 301 },
  ]);

  it.each([
    ['UTF-8', entries],
    ['UTF-8 with a BOM', `\uFEFF${entries}\r\n`],
    ['UTF-16', Buffer.from(`\uFEFF${entries}`, 'utf16le')],
  ])('in %s names actions, views and redirects', async (_, content) => {
    const { text, ask } = await serve(appWith(content));
    expect([await text('/v1/posts/1', { method: 'POST' }), await text('/v1/about')]).toEqual([
      'post 1',
      'about',
    ]);
    const moved = await ask('/v1/p/2?a=b');
    expect([moved.status, moved.headers.get('location')]).toEqual([301, '/v1/posts/2?a=b']);
  });

  it.each([
    ['[{]', 'cannot be read'],
    ['{}', 'holds no list'],
    [
      '[{ "path": "/", "action": "posts.show", "middleware": ["admin"] }]',
      'unknown key "middleware" in entry 1',
    ],
    ['[{ "action": "posts.show" }]', 'no text for "path"'],
    [
      '[{ "path": "/", "action": "posts.constructor" }]',
      'names "posts.constructor", which is no action',
    ],
    ['[{ "path": "/", "method": "FETCH", "action": "posts.show" }]', 'FETCH is not one of'],
    ['[{ "path": "/", "redirect": "posts.gone" }]', 'leads nowhere'],
  ])('refuses %s', async (content, message) => {
    expect((await problems(appWith(content)))[0].message).toContain(message);
  });
});

describe('a route file as people save it', () => {
  const app = (text) => ({
    root: folder({ 'routes.json': text, 'views/about.eta': 'About' }),
    routes: (r) => r.file('routes.json'),
  });

  it('may have comments and trailing commas', async () => {
    const { text } = await serve(app('[\n// ours\n{ "path": "/a", "view": "about", },\n]'));
    expect(await text('/a')).toBe('About');
  });

  it.each([
    ['[\n{ "path": "/a", "view": "about" }\n{ "path": "/b" }]', /routes\.json:3 .*comma expected/],
    ['[\n{ "path": "/a", "view": "abuot" }]', /routes\.json:2 .*No view "abuot"/],
    ['[\n\n{ "path": "/a", "view": "none:about" }]', /routes\.json:3 .*cannot reach "none"/],
  ])('is refused with its line: %s', async (text, message) => {
    expect(await problems(app(text))).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  it('warns of such a view in code, where the rest of the app works', async () => {
    const { logs } = await serve({ routes: (r) => r.view('/a', 'abuot') });
    expect(logs).toMatchObject([{ level: 'warn', code: 'MX_VIEW_NOT_FOUND' }]);
  });
});

it('serves a public file at the root under any name, however it is escaped', async () => {
  const names = ['icon@2x.txt', 'a b.txt', 'gru\u0308n.txt', '100%.txt', 'a+b(1):c#.txt'];
  const { text } = await serve(
    { root: folder(Object.fromEntries(names.map((name) => [`public/${name}`, name]))) },
    { BASE_PATH: '/shop' },
  );
  for (const name of names) {
    for (const path of [encodeURIComponent(name), encodeURI(name.normalize()).replace('#', '%23')])
      expect(await text(`/shop/${path}?v=1`)).toBe(name);
  }
});
