import { type Context, injectable, MaxiterError, on } from '@maxiter/core';
import { Translator } from '@maxiter/i18n';
import { Mailer } from '@maxiter/mail';
import { type Comment, CommentAdded, Threads } from '@maxiter/module-comments';
import { Accounts } from '@maxiter/module-users';
import { job, Queue } from '@maxiter/queue';
import { z } from 'zod';
import { type Post, Posts } from '../models/posts.ts';

const Notice = z.object({ commentId: z.number().int() });

/** Mails a post's author about a comment by somebody else. */
@job({ input: Notice, retries: 5 })
export class NotifyAuthor {
  constructor(
    private readonly posts: Posts,
    private readonly threads: Threads,
    private readonly words: Translator,
    private readonly accounts?: Accounts,
    private readonly mailer?: Mailer,
  ) {}

  async run({ commentId }: z.infer<typeof Notice>, ctx: Context) {
    // The commenter's language need not be the author's.
    ctx.locale = undefined;
    // Any of the three may have been deleted since the job was added.
    const comment = await this.threads.find(commentId);
    const post = comment && (await this.posts.find(Number(comment.subject)));
    const author = post?.author_id && (await this.accounts?.find(post.author_id));
    if (!author || author.id === comment!.author_id) return;
    await this.mailer?.send({
      to: { name: author.name, address: author.email },
      subject: this.words.t('New comment on “{title}”', post),
      view: 'mail/comment',
      data: { post, comment, link: linkTo(post, ctx) },
    });
  }
}

/** None where the blog is mounted without URLs. */
function linkTo({ slug }: Post, ctx: Context): string | undefined {
  try {
    return ctx.url('posts.show', { slug }, { absolute: true });
  } catch (error) {
    if (error instanceof MaxiterError && error.code === 'MX_ACTION_NO_URL') return undefined;
    throw error;
  }
}

/** Adds that job inside the comment's transaction. */
@injectable()
export class CommentWatcher {
  constructor(
    private readonly queue?: Queue,
    private readonly mailer?: Mailer,
  ) {}

  @on(CommentAdded)
  async notify({ id }: Comment) {
    if (this.mailer) await this.queue?.add(NotifyAuthor, { commentId: id });
  }
}
