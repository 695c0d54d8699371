import {
  action,
  type Context,
  controller,
  type InputOf,
  localUrl,
  post,
  redirect,
  view,
} from '@maxiter/core';
import { z } from 'zod';
import { Threads } from '../services/threads.ts';
import { CommentScope } from './comment-scope.ts';

const Subject = z.object({
  subject: z.string().min(1).max(190),
  /** The page that shows the thread. */
  back: z.string().max(2000).optional(),
});
const Thread = Subject.extend({ page: z.number().int().default(1) });
const Draft = Subject.extend({
  author: z.string().trim().min(1, 'Tell us your name.').max(80, 'Use 80 characters at most.'),
  body: z.string().trim().min(1, 'Write a comment.').max(5000, 'Use 5,000 characters at most.'),
});
const Stored = z.object({
  id: z.number(),
  author: z.string(),
  body: z.string(),
  created_at: z.date(),
});

@controller()
export class ThreadController {
  constructor(private readonly threads: Threads) {}

  @action({ input: Thread })
  async list({ subject, back, page }: InputOf<typeof Thread>) {
    return view('list', { subject, back, comments: await this.threads.page(subject, page) });
  }

  @post('/:subject', {
    input: Draft,
    output: Stored,
    status: 201,
    middleware: [CommentScope],
    summary: 'Add a comment',
  })
  async add({ back, ...draft }: InputOf<typeof Draft>, ctx: Context) {
    const comment = await this.threads.add(draft, idOf(ctx.user));
    return back === undefined
      ? comment
      : redirect(`${localUrl(back, ctx.url('/'))}#comment-${comment.id}`);
  }
}

const idOf = (user: object | undefined) =>
  user && 'id' in user && typeof user.id === 'number' ? user.id : null;
