import { injectable } from '@maxiter/core';
import { Accounts } from '@maxiter/module-users';
import type { Post } from '../models/posts.ts';
import { Tags } from '../models/tags.ts';

@injectable()
export class Bylines {
  constructor(
    private readonly tags: Tags,
    private readonly accounts?: Accounts,
  ) {}

  /** Adds each post's tags and its author's name, in two queries. */
  async attach(posts: Post[]) {
    const authors = await this.accounts?.findMany(posts.map((post) => post.author_id));
    const tagged = await this.tags.attach(posts);
    return tagged.map((post) => ({ ...post, author: authors?.get(post.author_id!)?.name ?? null }));
  }
}
