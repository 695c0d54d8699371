import { Events, inject, injectable, ModuleConfig, NotFoundError } from '@maxiter/core';
import { Database, type Page } from '@maxiter/database';
import type { Config } from '../config.ts';
import { CommentAdded, CommentAdding, CommentRemoved } from '../events.ts';
import { type Comment, Entries } from '../models/entries.ts';

type Draft = Pick<Comment, 'subject' | 'author' | 'body'>;

/** The comments of one instance, by subject. */
@injectable()
export class Threads {
  constructor(
    private readonly entries: Entries,
    private readonly db: Database<object>,
    private readonly events: Events,
    @inject(ModuleConfig) private readonly config: Config,
  ) {}

  /** Newest first. */
  page(subject: string, page = 1): Promise<Page<Comment>> {
    const size = this.config.pageSize;
    return this.entries.paginate({ where: { subject }, orderBy: { id: 'desc' }, page, size });
  }

  /** The newest, without a page around them. */
  latest(subject: string, limit: number): Promise<Comment[]> {
    return this.entries.list({ where: { subject }, orderBy: { id: 'desc' }, limit });
  }

  find(id: number): Promise<Comment | undefined> {
    return this.entries.find(id);
  }

  add({ subject, author, body }: Draft, authorId: number | null = null): Promise<Comment> {
    return this.db.atomic(async () => {
      await this.events.emit(CommentAdding, { subject });
      const comment = await this.entries.create({ subject, author, body, author_id: authorId });
      await this.events.emit(CommentAdded, comment);
      return comment;
    });
  }

  remove(comment: Comment): Promise<void> {
    return this.db.atomic(async () => {
      // Listeners lock the subject first, as whoever clears its thread does. Otherwise the two deadlock.
      await this.events.emit(CommentRemoved, comment);
      if (!(await this.entries.delete(comment.id))) throw new NotFoundError();
    });
  }

  /** Removes a whole thread, as when its subject is deleted. */
  clear(subject: string): Promise<void> {
    return this.entries.deleteAbout(subject);
  }
}
