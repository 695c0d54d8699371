import { auth, identify } from '@maxiter/auth';
import { defineApp } from '@maxiter/core';
import { database } from '@maxiter/database';
import { blog } from '@maxiter/module-blog';
import { users } from '@maxiter/module-users';
import { Articles } from './articles.ts';
import { ArticleController } from './controllers/article-controller.ts';
import { CommentController } from './controllers/comment-controller.ts';
import { ProfileController } from './controllers/profile-controller.ts';
import { UserController } from './controllers/user-controller.ts';
import { inRealWorldFormat } from './errors.ts';
import { Profiles } from './profiles.ts';
import { social } from './social/index.ts';

const DAY_MS = 86_400_000;

export default defineApp({
  root: new URL('..', import.meta.url),
  modules: [
    database(),
    // The API has no way to refresh a token.
    auth({ config: { scheme: 'Token', jwt: { lifetimeMs: 7 * DAY_MS } } }),
    // RealWorld's test collections register many users, with passwords such as "password".
    users({
      at: false,
      config: {
        minPasswordLength: 8,
        refuseCommonPasswords: false,
        limits: { registrationsPerAddress: 300 },
      },
    }),
    blog({ at: false, config: { slugFollowsTitle: true } }),
    social(),
  ],
  controllers: {
    users: UserController,
    profiles: ProfileController,
    articles: ArticleController,
    comments: CommentController,
  },
  providers: [Articles, Profiles],
  middleware: [identify],
  onError: inRealWorldFormat,
  cors: { origins: '*' },
  http: { openapi: { title: 'Conduit', path: '/api/openapi.json', reference: '/' } },
});
