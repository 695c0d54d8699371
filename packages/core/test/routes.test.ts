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
