import { injectable, NotFoundError, on } from '@maxiter/core';
import { type Comment, CommentAdding, CommentRemoved } from '@maxiter/module-comments';
import { Posts } from '../models/posts.ts';

/** A thread's subject is its post's id. */
@injectable()
export class CommentCounter {
  constructor(private readonly posts: Posts) {}

  /** The post is locked before its thread, as when it is withdrawn. Otherwise the two deadlock. */
  @on(CommentAdding)
  async count({ subject }: { subject: string }) {
    const counted =
      /^[1-9]\d{0,14}$/.test(subject) && (await this.posts.countComments(Number(subject), 1));
    if (!counted) throw new NotFoundError('There is no such post.');
  }

  @on(CommentRemoved)
  async discount({ subject }: Comment) {
    await this.posts.countComments(Number(subject), -1);
  }
}
