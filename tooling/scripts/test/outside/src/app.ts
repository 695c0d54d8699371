import { type Context, controller, defineApp, get } from '@maxiter/core';
import { database } from '@maxiter/database';
import { blog } from './blog.js';

@controller()
class HomeController {
  @get('/titles')
  async titles(_: unknown, ctx: Context) {
    const result = await ctx.call(blog, 'posts.latest', { limit: 3 });
    return [result.status, result.data.posts.map(({ title }) => title), await result.text()];
  }
}

export default defineApp({
  root: new URL('..', import.meta.url),
  controllers: { home: HomeController },
  modules: [
    database(),
    blog({ at: '/blog' }),
    blog({ as: 'news', at: '/news', config: { title: 'News' } }),
  ],
});
