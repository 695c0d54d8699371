import type { Generated } from '@maxiter/database';

/** The tables that importers may read, join and refer to, as `blog:posts` and `blog:tags`. */
export interface BlogTables {
  posts: {
    id: Generated<number>;
    slug: string;
    title: string;
    summary: string;
    body: string;
    author_id: number | null;
    /** The key of its image in storage. */
    cover: string | null;
    comment_count: Generated<number>;
    /** Counts its revisions, from 1. */
    version: Generated<number>;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
  tags: { post_id: number; name: string };
}
