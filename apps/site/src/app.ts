import { defineApp } from '@maxiter/core';
import { database } from '@maxiter/database';
import { blog } from '@maxiter/module-blog';
import { SamplePosts } from './seeders/sample-posts.ts';

export default defineApp({
  root: new URL('..', import.meta.url),
  modules: [
    database(),
    blog({ at: '/blog', config: { tagline: 'How an app is put together from modules.' } }),
    blog({
      as: 'news',
      at: '/news',
      config: { title: 'News', tagline: 'Short notes on this site.' },
    }),
  ],
  seeders: { posts: SamplePosts },
  http: {
    compression: true,
    openapi: { title: 'Maxiter site', path: '/openapi.json', reference: '/reference' },
  },
});
