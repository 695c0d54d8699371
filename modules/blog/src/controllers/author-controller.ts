import { Policies, scope } from '@maxiter/auth';
import {
  type Context,
  controller,
  del,
  get,
  type InputOf,
  post,
  put,
  redirect,
  view,
} from '@maxiter/core';
import { z } from 'zod';
import { type Post, Posts } from '../models/posts.ts';
import { PostPolicy } from '../services/post-policy.ts';
import { Publisher } from '../services/publisher.ts';

const Slug = z.object({ slug: z.string() });
const Draft = z.object({
  title: z.string().trim().min(1, 'Give it a title.').max(200, 'Use 200 characters at most.'),
  summary: z.string().trim().max(300, 'Use 300 characters at most.').default(''),
  body: z
    .string()
    .trim()
    .min(1, 'Write something.')
    .max(100_000, 'Use 100,000 characters at most.'),
});
const Revision = Draft.extend(Slug.shape);

@controller({ middleware: [scope('posts:write')] })
export class AuthorController {
  constructor(
    private readonly posts: Posts,
    private readonly publisher: Publisher,
    // Without auth there is none, and then the guard lets nobody in.
    private readonly policies: Policies,
  ) {}

  @get('/new', { openapi: false })
  new() {
    this.policies.authorize(PostPolicy, 'write');
    return view('write');
  }

  @post('/', { input: Draft, summary: 'Publish a post' })
  async create(draft: InputOf<typeof Draft>, ctx: Context) {
    this.policies.authorize(PostPolicy, 'write');
    const { slug } = await this.publisher.publish(draft, ctx.user!.id);
    return redirect(ctx.url('posts.show', { slug }));
  }

  @get('/:slug/edit', { input: Slug, openapi: false })
  async edit({ slug }: InputOf<typeof Slug>) {
    return view('write', { post: await this.#editable(slug) });
  }

  @put('/:slug', { input: Revision, summary: 'Revise a post' })
  async update({ slug, ...draft }: InputOf<typeof Revision>, ctx: Context) {
    await this.publisher.revise(await this.#editable(slug), draft);
    return redirect(ctx.url('posts.show', { slug }));
  }

  @del('/:slug', { input: Slug, summary: 'Delete a post with its comments' })
  async destroy({ slug }: InputOf<typeof Slug>, ctx: Context) {
    await this.publisher.withdraw(await this.#editable(slug));
    return redirect(ctx.url('posts.index'));
  }

  async #editable(slug: string): Promise<Post> {
    const found = await this.posts.bySlug(slug);
    this.policies.authorize(PostPolicy, 'edit', found);
    return found;
  }
}
