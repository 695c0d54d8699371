import { defineModule } from '@maxiter/core';
import { database } from '@maxiter/database';
import { blog } from '@maxiter/module-blog';
import { users } from '@maxiter/module-users';
import { Favourites } from './favourites.ts';
import { Follows } from './follows.ts';
import { migrations } from './tables.ts';
import { type Filter, Timeline } from './timeline.ts';

export { Favourites, type Filter, Follows, Timeline };

/** Who follows whom, and who likes which post. */
export const social = defineModule({
  name: 'social',
  imports: [database, users, blog],
  models: [Follows, Favourites, Timeline],
  exports: [Follows, Favourites, Timeline],
  migrations,
});
