import { injectable, NotFoundError } from '@maxiter/core';
import { Database, type Generated, Model, type Selectable } from '@maxiter/database';

interface Tables {
  posts: {
    id: Generated<number>;
    slug: string;
    title: string;
    summary: string;
    body: string;
    author_id: number | null;
    comment_count: Generated<number>;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
}

/** A stored post. Its body is Markdown. */
export type Post = Selectable<Tables['posts']>;

/** The posts of one instance. Write through `Publisher`, which keeps the rules. */
@injectable()
export class Posts extends Model<Tables, 'posts'> {
  constructor(db: Database<Tables>) {
    super(db, { table: 'posts', timestamps: true });
  }

  /** Throws a 404 if there is none. */
  async bySlug(slug: string): Promise<Post> {
    const post = await this.findBy({ slug });
    if (!post) throw new NotFoundError('There is no such post.');
    return post;
  }

  /** Whether there is such a post. */
  async countComment(id: number): Promise<boolean> {
    const { numUpdatedRows } = await this.db
      .updateTable('posts')
      .set((eb) => ({ comment_count: eb('comment_count', '+', 1) }))
      .where('id', '=', id)
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0n;
  }
}
