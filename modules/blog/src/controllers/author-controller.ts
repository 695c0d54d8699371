import { Policies, scope } from '@maxiter/auth';
import {
  type Context,
  controller,
  del,
  get,
  type InputOf,
  post,
  put,
  redirectOr,
  view,
} from '@maxiter/core';
import { z } from 'zod';
import { type Post, Posts } from '../models/posts.ts';
import { Tags } from '../models/tags.ts';
import { Covers } from '../services/covers.ts';
import { PostPolicy } from '../services/post-policy.ts';
import { Publisher } from '../services/publisher.ts';

const Slug = z.object({ slug: z.string() });
const Tag = z.string().trim().min(1).max(60, 'Use 60 characters at most for a tag.');
const Fields = z.object({
  title: z.string().trim().min(1, 'Give it a title.').max(200, 'Use 200 characters at most.'),
  summary: z.string().trim().max(300, 'Use 300 characters at most.'),
  body: z.string().regex(/\S/, 'Write something.').max(100_000, 'Use 100,000 characters at most.'),
  tags: z
    .union([z.string(), z.array(z.string())])
    .transform((given) =>
      (typeof given === 'string' ? given.split(',') : given).filter((tag) => tag.trim()),
    )
    .pipe(z.array(Tag).max(20, 'Use 20 tags at most.'))
    .optional(),
  cover: z.file().optional(),
});
const Draft = Fields.extend({ summary: Fields.shape.summary.default('') });
const Revision = Fields.partial().extend({ ...Slug.shape, removeCover: z.boolean().optional() });
const Saved = z.object({ id: z.number(), slug: z.string() });

@controller({ middleware: [scope('posts:write')] })
export class AuthorController {
  constructor(
    private readonly posts: Posts,
    private readonly tags: Tags,
    private readonly covers: Covers,
    private readonly publisher: Publisher,
    // Without auth there is none, and then the guard lets nobody in.
    private readonly policies: Policies,
  ) {}

  @get('/new', { openapi: false })
  new() {
    this.policies.authorize(PostPolicy, 'write');
    return view('write', { takesCover: this.covers.available });
  }

  @post('/', { input: Draft, output: Saved, status: 201, summary: 'Publish a post' })
  async create(draft: InputOf<typeof Draft>, ctx: Context) {
    this.policies.authorize(PostPolicy, 'write');
    const saved = await this.publisher.publish(draft, ctx.user!.id);
    return redirectOr('posts.show', { slug: saved.slug }, saved);
  }

  @get('/:slug/edit', { input: Slug, openapi: false })
  async edit({ slug }: InputOf<typeof Slug>) {
    const [found] = await this.tags.attach([await this.#editable(slug)]);
    const values = { ...found!, tags: found!.tags.join(', ') };
    return view('write', { post: values, takesCover: this.covers.available });
  }

  @put('/:slug', { input: Revision, output: Saved, summary: 'Revise a post' })
  async update({ slug, removeCover, ...draft }: InputOf<typeof Revision>) {
    const cover = draft.cover ?? (removeCover ? null : undefined);
    const saved = await this.publisher.revise(await this.#editable(slug), { ...draft, cover });
    return redirectOr('posts.show', { slug: saved.slug }, saved);
  }

  @del('/:slug', { input: Slug, summary: 'Delete a post with its comments' })
  async destroy({ slug }: InputOf<typeof Slug>) {
    await this.publisher.withdraw(await this.#editable(slug));
    return redirectOr('posts.index');
  }

  async #editable(slug: string): Promise<Post> {
    const found = await this.posts.bySlug(slug);
    this.policies.authorize(PostPolicy, 'edit', found);
    return found;
  }
}
