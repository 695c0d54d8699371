import { hasScope } from '@maxiter/auth';
import { type Context, ForbiddenError, injectable, type Next } from '@maxiter/core';

/** Like `scope('comments:write')`, but visitors pass: only a user's comment is made in their name. */
@injectable()
export class CommentScope {
  handle(ctx: Context, next: Next) {
    if (!hasScope(ctx, 'comments:write')) {
      throw new ForbiddenError('This needs a token with the scope comments:write.');
    }
    return next();
  }
}
