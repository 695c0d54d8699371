import { auth, identify, Session } from '@maxiter/auth';
import { view } from '@maxiter/core';
import { database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import { cache, cachePage } from '../src/index.ts';
import { folder } from './harness.ts';

const tokenIn = ({ text }) => /token (\S+)/.exec(text)[1];

it.each(['/part', '/'])('gives nobody at %s what is in another’s session', async (path) => {
  const t = await testApp({
    root: folder({
      'views/pages/index.eta': `<%~ embed('part', {}, { cache: 60000 }) %>`,
      'views/part.eta': `<%= it.cart %> token <%= csrfToken() %>`,
    }),
    modules: [database(), auth(), cache()],
    middleware: [identify],
    routes(routes) {
      routes.get('/add/:item', ({ item }) => t.resolve(Session).set('cart', item));
      routes.get('/part', { name: 'part', middleware: [cachePage(60_000)] }, async () =>
        view('part', { cart: await t.resolve(Session).get('cart') }),
      );
    },
  });
  const [ada, bob] = [t.client(), t.client()];
  await ada.get('/add/apples');
  await bob.get('/add/beans');
  const pages = [await ada.visit(path), await bob.visit(path), await t.visit(path)];
  expect(pages.map(({ text }) => text.split(' ')[0])).toEqual(['apples', 'beans', '']);
  expect(tokenIn(pages[0])).not.toBe(tokenIn(pages[1]));
});
