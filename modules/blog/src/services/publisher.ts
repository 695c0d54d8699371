import { randomBytes } from 'node:crypto';
import {
  ConflictError,
  Events,
  inject,
  injectable,
  ModuleConfig,
  NotFoundError,
} from '@maxiter/core';
import { Database, UniqueViolationError } from '@maxiter/database';
import { Threads } from '@maxiter/module-comments';
import type { Config } from '../config.ts';
import { PostChanged } from '../events.ts';
import { type Post, Posts } from '../models/posts.ts';
import { Tags } from '../models/tags.ts';
import { Covers } from './covers.ts';

type Draft = Pick<Post, 'title' | 'summary' | 'body'> & {
  tags?: readonly string[];
  /** An image, or null for none. */
  cover?: Blob | null;
};

/** Paths beside those of the posts. */
const RESERVED = ['new', 'comments', 'feed'];

/** Writes posts. It checks no permissions; that is for the action that calls it. */
@injectable()
export class Publisher {
  constructor(
    private readonly posts: Posts,
    private readonly tags: Tags,
    private readonly covers: Covers,
    private readonly threads: Threads,
    private readonly db: Database<object>,
    private readonly events: Events,
    @inject(ModuleConfig) private readonly config: Config,
  ) {}

  publish(draft: Draft, authorId: number | null = null): Promise<Post> {
    const { title, summary, body, tags = [] } = draft;
    return this.#withCover(draft.cover, (cover) =>
      this.#withSlug(title, async (slug) => {
        const post = await this.posts.create({
          slug,
          title,
          summary,
          body,
          cover,
          author_id: authorId,
        });
        await this.tags.replace(post.id, tags, true);
        return post;
      }),
    );
  }

  /** What is left out stays as it is. With a `version`, a post that has another is a 409. */
  revise(
    { id }: Post,
    changes: Partial<Draft>,
    { version }: { version?: number } = {},
  ): Promise<Post> {
    const { title, summary, body, tags } = changes;
    return this.#withCover(changes.cover, (cover) =>
      this.db.atomic(async () => {
        const post = await this.posts.lock(id);
        if (!post) throw new NotFoundError('There is no such post.');
        if (version !== undefined && version !== post.version) {
          throw new ConflictError(
            'This post has changed meanwhile, so your version was not saved.',
            { showForm: true },
          );
        }
        const write = async (slug?: string) => {
          // So that it is a new version also when only tags change.
          const updated_at = new Date();
          const values = { slug, title, summary, body, cover, updated_at };
          const revised = await this.posts.update(id, values);
          if (tags) await this.tags.replace(id, tags, false);
          if (cover !== undefined) this.db.afterCommit(() => this.covers.discard(post.cover));
          return revised;
        };
        const renames =
          this.config.slugFollowsTitle && title && slugOf(title) !== slugOf(post.title);
        return renames ? this.#withSlug(title, write) : this.#change(write);
      }),
    );
  }

  /** Removes a post with its comments. */
  async withdraw(post: Post): Promise<void> {
    await this.#change(async () => {
      const stored = await this.posts.lock(post.id);
      await this.posts.delete(post.id);
      await this.threads.clear(String(post.id));
      this.db.afterCommit(() => this.covers.discard(stored?.cover));
      return post;
    });
  }

  /** Files take no part in a transaction, so the image is stored first and removed on a failure. */
  async #withCover(
    image: Draft['cover'],
    write: (key: Post['cover'] | undefined) => Promise<Post>,
  ): Promise<Post> {
    const key = image && (await this.covers.store(image));
    try {
      return await write(key);
    } catch (error) {
      await this.covers.discard(key);
      throw error;
    }
  }

  /** The slug comes from the title, with a random ending if it is taken. */
  async #withSlug(title: string, write: (slug: string) => Promise<Post>): Promise<Post> {
    const slug = slugOf(title);
    try {
      if (!RESERVED.includes(slug)) return await this.#change(() => write(slug));
    } catch (error) {
      if (!(error instanceof UniqueViolationError)) throw error;
    }
    return this.#change(() => write(`${slug}-${randomBytes(4).toString('hex')}`));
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
