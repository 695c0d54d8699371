import { injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Post } from '@maxiter/module-blog';
import type { Tables } from './tables.ts';

export interface Filter {
  tag?: string;
  authorId?: number;
  favouriteOf?: number;
  followedBy?: number;
}

/** The blog's posts, chosen by who follows and likes what. */
@injectable()
export class Timeline {
  constructor(private readonly db: Database<Tables>) {}

  /** Newest first. */
  async page(
    filter: Filter,
    limit: number,
    offset: number,
  ): Promise<{ posts: Post[]; total: number }> {
    const chosen = this.#where(filter);
    const posts = await chosen
      .selectAll()
      .orderBy('id', 'desc')
      .limit(limit)
      .offset(offset)
      .execute();
    const counted = chosen.select((eb) => eb.fn.countAll<number>().as('total'));
    return { posts, total: (await counted.executeTakeFirstOrThrow()).total };
  }

  #where({ tag, authorId, favouriteOf, followedBy }: Filter) {
    const { db } = this;
    let query = db.selectFrom('blog:posts');
    if (authorId !== undefined) query = query.where('author_id', '=', authorId);
    if (tag !== undefined) {
      query = query.where(
        'id',
        'in',
        db.selectFrom('blog:tags').select('post_id').where('name', '=', tag),
      );
    }
    if (favouriteOf !== undefined) {
      query = query.where(
        'id',
        'in',
        db.selectFrom('favourites').select('post_id').where('account_id', '=', favouriteOf),
      );
    }
    if (followedBy !== undefined) {
      query = query.where(
        'author_id',
        'in',
        db.selectFrom('follows').select('follows.author_id').where('account_id', '=', followedBy),
      );
    }
    return query;
  }
}
