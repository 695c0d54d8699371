import { injectable } from '@maxiter/core';
import { Accounts } from '@maxiter/module-users';
import type { Post } from '../models/posts.ts';
import { Tags } from '../models/tags.ts';
import { Covers } from './covers.ts';

@injectable()
export class Presenter {
  constructor(
    private readonly tags: Tags,
    private readonly covers: Covers,
    private readonly accounts?: Accounts,
  ) {}

  /** Adds each post's tags, author's name and cover's URL, in two queries. */
  async present(posts: Post[], cover: 'small' | 'large' = 'small') {
    const authors = await this.accounts?.findMany(posts.map((post) => post.author_id));
    return (await this.tags.attach(posts)).map((post) => ({
      ...post,
      author: authors?.get(post.author_id!)?.name ?? null,
      cover_url: this.covers.urlOf(post.cover, cover),
    }));
  }
}
