import { auth, identify } from '@maxiter/auth';
import { defineApp } from '@maxiter/core';
import { database } from '@maxiter/database';
import { mail } from '@maxiter/mail';
import { blog } from '@maxiter/module-blog';
import { users } from '@maxiter/module-users';
import { queue } from '@maxiter/queue';
import { LimitWrites } from './limit-writes.ts';
import { DemoContent } from './seeders/demo-content.ts';

export default defineApp({
  root: new URL('..', import.meta.url),
  modules: [
    database(),
    auth(),
    mail(),
    queue({ config: { worker: true } }),
    users({ at: '/account' }),
    blog({
      at: '/blog',
      middleware: [LimitWrites],
      config: { tagline: 'How an app is put together from modules.' },
    }),
    blog({
      as: 'news',
      at: '/news',
      middleware: [LimitWrites],
      config: { title: 'News', tagline: 'Short notes on this site.', authorRoles: ['editor'] },
    }),
  ],
  middleware: [identify],
  seeders: { demo: DemoContent },
  http: {
    compression: true,
    openapi: { title: 'Maxiter site', path: '/openapi.json', reference: '/reference' },
  },
});
