import { injectable } from '@maxiter/core';
import { Accounts } from '@maxiter/module-users';
import type { Post } from '../models/posts.ts';

@injectable()
export class Bylines {
  constructor(private readonly accounts?: Accounts) {}

  /** Adds each author's name, in one query. */
  async attach(posts: Post[]): Promise<(Post & { author: string | null })[]> {
    const authors = await this.accounts?.findMany(posts.map((post) => post.author_id));
    return posts.map((post) => ({ ...post, author: authors?.get(post.author_id!)?.name ?? null }));
  }
}
