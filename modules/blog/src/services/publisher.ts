import { randomBytes } from 'node:crypto';
import { injectable } from '@maxiter/core';
import { Database, UniqueViolationError } from '@maxiter/database';
import { Threads } from '@maxiter/module-comments';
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
  ) {}

  /** The slug comes from the title, with a random ending if it is taken. */
  async publish({ title, summary, body }: Draft, authorId: number | null = null): Promise<Post> {
    const create = (slug: string) =>
      this.db.atomic(() => this.posts.create({ slug, title, summary, body, author_id: authorId }));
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
    return this.posts.update(id, { title, summary, body });
  }

  /** Removes a post with its comments. */
  withdraw({ id }: Post): Promise<void> {
    return this.db.atomic(async () => {
      await this.posts.delete(id);
      await this.threads.clear(String(id));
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
