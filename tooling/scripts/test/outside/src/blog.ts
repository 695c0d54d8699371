import {
  type Context,
  type Middleware,
  ModuleConfig,
  NotFoundError,
  UnauthorizedError,
  action,
  controller,
  defineModule,
  get,
  inject,
  injectable,
  post,
  redirect,
  view,
} from '@maxiter/core';
import { Database, database, type Generated } from '@maxiter/database';
import { comments } from '@maxiter/module-comments';
import { z } from 'zod';

interface BlogTables {
  posts: { id: Generated<number>; slug: string; title: string; pinned: boolean };
}

const Config = z.object({ title: z.string().default('Blog') });
const Slug = z.object({ slug: z.string() });
const Latest = z.object({ limit: z.number().int().max(50).default(5) });
const Draft = z.object({ title: z.string().min(1), pinned: z.boolean() });

const hasKey: Middleware = (ctx, next) => {
  if (!ctx.request.headers['x-key']) throw new UnauthorizedError();
  return next();
};

@injectable()
class Posts {
  constructor(private readonly db: Database<BlogTables>) {}
  latest(limit: number) {
    return this.db.selectFrom('posts').selectAll().orderBy('id', 'desc').limit(limit).execute();
  }
  bySlug(slug: string) {
    return this.db.selectFrom('posts').selectAll().where('slug', '=', slug).executeTakeFirst();
  }
  create(draft: z.infer<typeof Draft>) {
    const values = { ...draft, slug: draft.title.toLowerCase() };
    return this.db.insertInto('posts').values(values).returningAll().executeTakeFirstOrThrow();
  }
}

@controller('/')
class PostController {
  constructor(
    private readonly posts: Posts,
    @inject(ModuleConfig) private readonly config: z.infer<typeof Config>,
  ) {}

  @get('/:slug', { input: Slug })
  async show({ slug }: z.infer<typeof Slug>) {
    const found = await this.posts.bySlug(slug);
    if (!found) throw new NotFoundError('No such post');
    return view('show', { post: found });
  }

  @post('/', { input: Draft, middleware: [hasKey] })
  async create(draft: z.infer<typeof Draft>, ctx: Context) {
    const { slug } = await this.posts.create(draft);
    return redirect(ctx.url('posts.show', { slug }));
  }

  @action({ input: Latest })
  async latest({ limit }: z.infer<typeof Latest>) {
    return view('latest', { title: this.config.title, posts: await this.posts.latest(limit) });
  }
}

export const blog = defineModule({
  name: 'blog',
  root: new URL('../blog', import.meta.url),
  config: Config,
  imports: [database],
  controllers: { posts: PostController },
  models: [Posts],
  providers: [],
  exports: [Posts],
  modules: [comments({ at: '/comments' })],
  migrations: {
    '0001_create_posts': {
      up: (db) =>
        db.schema
          .createTable('posts')
          .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
          .addColumn('slug', 'text')
          .addColumn('title', 'text')
          .addColumn('pinned', 'boolean')
          .execute(),
      down: (db) => db.schema.dropTable('posts').execute(),
    },
  },
});
