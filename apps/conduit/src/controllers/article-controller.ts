import { type Context, controller, del, get, type InputOf, post, put } from '@maxiter/core';
import { blog, Posts, Tags } from '@maxiter/module-blog';
import { Accounts } from '@maxiter/module-users';
import { z } from 'zod';
import { Articles } from '../articles.ts';
import { socialises, writesPosts } from '../guards.ts';
import { Favourites } from '../social/index.ts';

type Slug = { slug: string };

const Paging = z.object({
  limit: z
    .number()
    .int()
    .min(1)
    .default(20)
    .overwrite((limit) => Math.min(limit, 100)),
  offset: z.number().int().min(0).default(0),
});
const Name = z.string().min(1).optional();
const Search = Paging.extend({ tag: Name, author: Name, favorited: Name });
const Article = z.object({
  title: z.string(),
  description: z.string().regex(/\S/, "Can't be blank"),
  body: z.string(),
  tagList: z.array(z.string()).optional(),
});
const Draft = z.object({ article: Article });
const Revision = z.object({ slug: z.string(), article: Article.partial() });

/** Writing goes through the blog's own actions, and so through its limits and its policy. */
@controller('/api')
export class ArticleController {
  constructor(
    private readonly articles: Articles,
    private readonly posts: Posts,
    private readonly tags: Tags,
    private readonly accounts: Accounts,
    private readonly favourites: Favourites,
  ) {}

  @get('/articles', { input: Search })
  async index({ tag, author, favorited, ...paging }: InputOf<typeof Search>) {
    const filter = {
      tag,
      authorId: await this.#idOf(author),
      favouriteOf: await this.#idOf(favorited),
    };
    return this.articles.page(filter, paging);
  }

  @get('/articles/feed', { input: Paging, middleware: [socialises] })
  feed(paging: InputOf<typeof Paging>, ctx: Context) {
    return this.articles.page({ followedBy: ctx.user!.id }, paging);
  }

  @get('/articles/:slug')
  show({ slug }: Slug) {
    return this.articles.one(slug);
  }

  @post('/articles', { input: Draft, status: 201, middleware: [writesPosts] })
  async create(
    { article: { description, tagList, ...rest } }: InputOf<typeof Draft>,
    ctx: Context,
  ) {
    const { data } = await ctx.call(blog, 'authors.create', {
      ...rest,
      summary: description,
      tags: tagList,
    });
    return this.articles.one(data!.slug);
  }

  @put('/articles/:slug', { input: Revision, middleware: [writesPosts] })
  async update(
    { slug, article: { description, tagList, ...rest } }: InputOf<typeof Revision>,
    ctx: Context,
  ) {
    const { data } = await ctx.call(blog, 'authors.update', {
      ...rest,
      slug,
      summary: description,
      tags: tagList,
    });
    return this.articles.one(data!.slug);
  }

  @del('/articles/:slug', { middleware: [writesPosts] })
  async destroy({ slug }: Slug, ctx: Context) {
    await ctx.call(blog, 'authors.destroy', { slug });
  }

  @post('/articles/:slug/favorite', { middleware: [socialises] })
  favorite({ slug }: Slug, ctx: Context) {
    return this.#mark(slug, ctx, true);
  }

  @del('/articles/:slug/favorite', { middleware: [socialises] })
  unfavorite({ slug }: Slug, ctx: Context) {
    return this.#mark(slug, ctx, false);
  }

  @get('/tags')
  async popularTags() {
    return { tags: await this.tags.popular(100) };
  }

  async #mark(slug: string, ctx: Context, liked: boolean) {
    await this.favourites.set(ctx.user!.id, (await this.posts.bySlug(slug)).id, liked);
    return this.articles.one(slug);
  }

  /** No account has the id 0, so an unknown name matches nothing. */
  async #idOf(username: string | undefined) {
    return username === undefined
      ? undefined
      : ((await this.accounts.findByUsername(username))?.id ?? 0);
  }
}
