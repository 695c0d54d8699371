import { randomBytes } from 'node:crypto';
import { Events, injectable } from '@maxiter/core';
import { Database, UniqueViolationError } from '@maxiter/database';
import { Threads } from '@maxiter/module-comments';
import { PostChanged } from '../events.ts';
import { type Post, Posts } from '../models/posts.ts';

type Draft = Pick<Post, 'title' | 'summary' | 'body'>;

/** Paths of the module itself, which no post may take. */
const RESERVED = ['new', 'comments'];

/** Writes posts. It checks no permissions; that is for the action that calls it. */
@injectable()
export class Publisher {
  constructor(
    private readonly posts: Posts,
    private readonly threads: Threads,
    private readonly db: Database<object>,
    private readonly events: Events,
  ) {}

  /** The slug comes from the title, with a random ending if it is taken. */
  async publish({ title, summary, body }: Draft, authorId: number | null = null): Promise<Post> {
    const create = (slug: string) =>
      this.#change(() => this.posts.create({ slug, title, summary, body, author_id: authorId }));
    const slug = slugOf(title);
    try {
      if (!RESERVED.includes(slug)) return await create(slug);
    } catch (error) {
      if (!(error instanceof UniqueViolationError)) throw error;
    }
    return create(`${slug}-${randomBytes(4).toString('hex')}`);
  }

  /** The slug stays, so that links keep working. */
  revise({ id }: Post, { title, summary, body }: Draft): Promise<Post> {
    return this.#change(() => this.posts.update(id, { title, summary, body }));
  }

  /** Removes a post with its comments. */
  async withdraw(post: Post): Promise<void> {
    await this.#change(async () => {
      await this.posts.delete(post.id);
      await this.threads.clear(String(post.id));
      return post;
    });
  }

  #change(write: () => Promise<Post>): Promise<Post> {
    return this.db.atomic(async () => {
      const post = await write();
      await this.events.emit(PostChanged, { id: post.id });
      return post;
    });
  }
}

function slugOf(title: string): string {
  const words = title
    .normalize('NFKC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return Array.from(words?.join('-') ?? 'post')
    .slice(0, 80)
    .join('')
    .replace(/-$/, '');
}
