import { auth } from '@maxiter/auth';
import { defineModule, optional } from '@maxiter/core';
import { database } from '@maxiter/database';
import { i18n } from '@maxiter/i18n';
import { Config } from './config.ts';
import { ThreadController } from './controllers/thread-controller.ts';
import { createEntries } from './migrations/0001-create-entries.ts';
import { Entries } from './models/entries.ts';
import { Threads } from './services/threads.ts';

export { CommentAdded, CommentAdding, CommentRemoved } from './events.ts';
export type { Comment } from './models/entries.ts';
export { Threads };

/** Comment threads. A parent mounts it and embeds `thread.list` wherever it has a subject. */
export const comments = defineModule({
  name: 'comments',
  root: new URL('..', import.meta.url),
  config: Config,
  imports: [database, optional(auth), optional(i18n)],
  controllers: { thread: ThreadController },
  models: [Entries],
  providers: [Threads],
  exports: [Threads],
  migrations: { '0001_create_entries': createEntries },
});
