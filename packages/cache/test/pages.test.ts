import {
  defineEvent,
  defineModule,
  Events,
  ForbiddenError,
  injectable,
  on,
  optional,
  view,
} from '@maxiter/core';
import { Database, database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it, vi } from 'vitest';
import { Cache, cache, cachePage } from '../src/index.ts';
import { folder, held } from './harness.ts';

const Published = defineEvent('published');

@injectable()
class ClearLatest {
  constructor(private readonly cache: Cache) {}

  @on(Published)
  clear(_event, _ctx, source) {
    return this.cache.invalidate('posts', { instance: source });
  }
}

const members = (ctx, next) => {
  if (ctx.request.headers.banned) throw new ForbiddenError();
  return next();
};

async function site({
  modules = [cache()],
  listeners = [ClearLatest],
  option = `{ ttlMs: 60000, tags: ['posts'] }`,
} = {}) {
  const state = { runs: 0, title: 'first', during() {}, beforeCommit() {} };
  async function latest() {
    const data = { run: ++state.runs, title: state.title };
    await state.during();
    return view('latest', data);
  }
  const byPost = cachePage((ctx) => ({ ttlMs: 60_000, tags: [`post:${ctx.input.id}`] }));
  const blog = defineModule({
    name: 'blog',
    imports: [database, optional(cache)],
    root: folder({
      'views/latest.eta': `<% stylesheet('blog.css') %>[<%= it.title %> <%= it.run %>]`,
      'public/blog.css': '',
    }),
    routes(routes) {
      routes.get('/latest', { name: 'latest', middleware: [members] }, latest);
      routes.get('/posts/:id', { middleware: [byPost, members] }, latest);
      routes.get('/mine', { middleware: [cachePage(60_000)] }, async (_, ctx) => {
        const { who } = ctx.request.headers;
        await state.during();
        return who;
      });
      routes.post('/:title', ({ title }) =>
        t.resolve(Database, 'blog').atomic(async () => {
          await t.resolve(Events, 'blog').emit(Published, {});
          await t.resolve(Database).outsideAtomic(state.beforeCommit);
          state.title = title;
        }),
      );
    },
  });
  const t = await testApp({
    root: folder({
      'views/layout.eta': `<head></head><%= ctx.request.headers.who %><%~ it.body %>`,
      'views/pages/index.eta': `<%~ embed('blog:latest', {}, { cache: ${option} }) %>`,
    }),
    modules: [database(), ...modules, blog()],
    listeners,
  });
  const shown = async (client, path = '/') => /\[(.*)\]/.exec((await client.visit(path)).text)[1];
  return { t, state, shown };
}

it.each(['/', '/posts/1'])(
  'serves %s again with its stylesheet, a new layout and its guard',
  async (path) => {
    const { t } = await site();
    for (const who of ['ada', 'bob']) {
      expect((await t.client({ who }).visit(path)).text).toMatch(
        new RegExp(`blog.*css[^]*${who}\\[first 1\\]`),
      );
    }
    expect((await t.client({ banned: '1' }).visit(path)).status).toBe(403);
  },
);

it('clears a fragment for everybody, once a tenant’s transaction has committed', async () => {
  const { t, state, shown } = await site();
  const visitors = [t, t.as({ id: 1, tenant: 'a' }), t.as({ id: 2, tenant: 'b' })];
  const all = async () => {
    const seen = [];
    for (const visitor of visitors) seen.push(await shown(visitor));
    return seen;
  };
  expect(await all()).toEqual(['first 1', 'first 2', 'first 3']);
  let meanwhile;
  state.beforeCommit = async () => (meanwhile = await all());
  await visitors[1].post('/second');
  expect(meanwhile).toEqual(['first 1', 'first 2', 'first 3']);
  expect(await all()).toEqual(['second 4', 'second 5', 'second 6']);
});

it('drops a fragment that was being rendered while a post was published', async () => {
  const { t, state, shown } = await site();
  const slow = held();
  state.during = slow.compute;
  const early = shown(t);
  await slow.started;
  await t.post('/second');
  slow.end();
  expect([await early, await shown(t), await shown(t)]).toEqual([
    'first 1',
    'second 2',
    'second 2',
  ]);
});

it('takes a number of milliseconds, and clears a page by a tag of its own', async () => {
  const { t, shown } = await site({ option: '60000' });
  const all = async () => [await shown(t), await shown(t, '/posts/1'), await shown(t, '/posts/2')];
  expect(await all()).toEqual(['first 1', 'first 2', 'first 3']);
  await t.resolve(Cache, 'blog').invalidate('post:1');
  expect(await all()).toEqual(['first 1', 'first 4', 'first 3']);
  t.travel(61_000);
  expect(await all()).toEqual(['first 5', 'first 6', 'first 7']);
});

it('gives each waiter of a personal page its own, side by side', async () => {
  const { t, state } = await site();
  const [first, rest] = [held(), held()];
  const during = (state.during = vi.fn(rest.compute).mockImplementationOnce(first.compute));
  const names = ['ada', 'bob', 'cy'];
  const replies = Promise.all(names.map((who) => t.client({ who }).get('/mine')));
  await first.started;
  await t.get('/healthz');
  first.end();
  await vi.waitFor(() => expect(during).toHaveBeenCalledTimes(3), 10_000);
  rest.end();
  expect((await replies).map(({ text }) => text)).toEqual(names);
});

it('does not keep a page that failed', async () => {
  const { t, state, shown } = await site();
  state.during = vi.fn().mockRejectedValueOnce(new Error('Broken'));
  expect((await t.visit('/posts/1')).status).toBe(500);
  expect(await shown(t, '/posts/1')).toBe('first 2');
});

it('names a wrong option of an embed', async () => {
  const { t } = await site({ option: `{ ttl: '1m' }` });
  expect((await t.get('/')).json().detail).toContain("cannot take { ttl: '1m' }");
});

it('computes every time in an app without a cache', async () => {
  const { t, shown } = await site({ modules: [], listeners: [] });
  const seen = [
    await shown(t),
    await shown(t),
    await shown(t, '/posts/1'),
    await shown(t, '/posts/1'),
  ];
  expect(seen).toEqual(['first 1', 'first 2', 'first 3', 'first 4']);
  const none = t.resolve(Cache, 'blog');
  await none.set('key', 1, 1000);
  await none.invalidate('posts');
  expect([await none.get('key'), await none.shared.getOrSet('key', 1000, () => 2)]).toEqual([
    undefined,
    2,
  ]);
});
