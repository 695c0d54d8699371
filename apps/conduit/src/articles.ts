import { injectable } from '@maxiter/core';
import { type Post, Posts, Tags } from '@maxiter/module-blog';
import { viewerId } from './guards.ts';
import { Profiles } from './profiles.ts';
import { Favourites, type Filter, Timeline } from './social/index.ts';
import { roomFor } from './text-budget.ts';

/** Posts in the API's shape, as the running request's user sees them. */
@injectable()
export class Articles {
  constructor(
    private readonly posts: Posts,
    private readonly tags: Tags,
    private readonly timeline: Timeline,
    private readonly favourites: Favourites,
    private readonly profiles: Profiles,
  ) {}

  async one(slug: string) {
    const [article] = await this.#present([await this.posts.bySlug(slug)]);
    return { article };
  }

  /** The same number of queries, however long the list. */
  async page(filter: Filter, { limit, offset }: { limit: number; offset: number }) {
    const { posts, total } = await this.timeline.page(filter, limit, offset);
    return { articles: await this.#present(posts), articlesCount: total };
  }

  async #present(posts: Post[]) {
    const profileOf = await this.profiles.load(posts.map((post) => post.author_id));
    const tallies = await this.favourites.tally(
      posts.map((post) => post.id),
      viewerId(),
    );
    const withBody = roomFor(posts, ({ body }) => body.length);
    return (await this.tags.attach(posts)).map((post, at) => ({
      slug: post.slug,
      title: post.title,
      description: post.summary,
      // In lists too, where earlier versions of the API had it and their clients look for it.
      body: at < withBody ? post.body : undefined,
      tagList: post.tags,
      createdAt: post.created_at,
      updatedAt: post.updated_at,
      favorited: tallies.get(post.id)?.own ?? false,
      favoritesCount: tallies.get(post.id)?.count ?? 0,
      author: profileOf(post.author_id),
    }));
  }
}
