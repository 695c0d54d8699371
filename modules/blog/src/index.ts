import { defineModule } from '@maxiter/core';
import { database } from '@maxiter/database';
import { comments } from '@maxiter/module-comments';
import { Config } from './config.ts';
import { PostController } from './controllers/post-controller.ts';
import { createPosts } from './migrations/0001-create-posts.ts';
import { Posts } from './models/posts.ts';
import { CommentCounter } from './services/comment-counter.ts';
import { Publisher } from './services/publisher.ts';

export type { Post } from './models/posts.ts';
export { Posts, Publisher };

/** Posts in Markdown, each with its comments. */
export const blog = defineModule({
  name: 'blog',
  root: new URL('..', import.meta.url),
  config: Config,
  imports: [database],
  modules: [comments({ at: '/comments' })],
  controllers: { posts: PostController },
  models: [Posts],
  providers: [Publisher],
  listeners: [CommentCounter],
  exports: [Posts, Publisher],
  migrations: { '0001_create_posts': createPosts },
});
