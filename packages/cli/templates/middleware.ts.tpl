import { type Context, injectable, Logger, type Next } from '@maxiter/core';

@injectable()
export class {%= name.pascal %} {
  constructor(private readonly logger: Logger) {}

  /** To refuse the request, throw an error such as `ForbiddenError` instead of calling `next`. */
  handle(ctx: Context, next: Next) {
    this.logger.debug({ action: ctx.action }, '{%= name.title %}');
    return next();
  }
}
