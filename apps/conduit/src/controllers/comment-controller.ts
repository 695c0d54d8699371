import {
  type Context,
  controller,
  del,
  ForbiddenError,
  get,
  type InputOf,
  NotFoundError,
  post,
} from '@maxiter/core';
import { Posts } from '@maxiter/module-blog';
import { type Comment, comments, Threads } from '@maxiter/module-comments';
import { z } from 'zod';
import { writesComments } from '../guards.ts';
import { Profiles } from '../profiles.ts';
import { roomFor } from '../text-budget.ts';

const MAX_COMMENTS = 1000;

const Draft = z.object({ slug: z.string(), comment: z.object({ body: z.string() }) });
const One = z.object({ slug: z.string(), id: z.number().int() });

@controller('/api/articles/:slug/comments')
export class CommentController {
  constructor(
    private readonly posts: Posts,
    private readonly threads: Threads,
    private readonly profiles: Profiles,
  ) {}

  @get('/')
  async index({ slug }: { slug: string }) {
    const found = await this.threads.latest(await this.#subjectOf(slug), MAX_COMMENTS);
    const all = await this.#present(found);
    const room = roomFor(
      all,
      ({ body, author }) => body.length + author.bio.length + author.image.length,
    );
    return { comments: all.slice(0, room) };
  }

  @post('/', { input: Draft, middleware: [writesComments] })
  async create({ slug, comment: { body } }: InputOf<typeof Draft>, ctx: Context) {
    const subject = await this.#subjectOf(slug);
    const { data } = await ctx.call(comments, 'thread.add', {
      subject,
      author: ctx.user!.name,
      body,
    });
    const [comment] = await this.#present([(await this.threads.find(data!.id))!]);
    return { comment };
  }

  @del('/:id', { input: One, middleware: [writesComments] })
  async destroy({ slug, id }: InputOf<typeof One>, ctx: Context) {
    const comment = await this.threads.find(id);
    if (comment?.subject !== (await this.#subjectOf(slug)))
      throw new NotFoundError('There is no such comment.');
    if (comment.author_id !== ctx.user!.id) throw new ForbiddenError('This is not your comment.');
    await this.threads.remove(comment);
  }

  async #subjectOf(slug: string): Promise<string> {
    return String((await this.posts.bySlug(slug)).id);
  }

  async #present(found: Comment[]) {
    const profileOf = await this.profiles.load(found.map((each) => each.author_id));
    return found.map(({ id, body, created_at, updated_at, author_id }) => ({
      id,
      createdAt: created_at,
      updatedAt: updated_at,
      body,
      author: profileOf(author_id),
    }));
  }
}
