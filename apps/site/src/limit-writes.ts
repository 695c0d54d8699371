import { RateLimiter } from '@maxiter/auth';
import { type Context, injectable, type Next } from '@maxiter/core';

/** Anybody may comment, so each address gets 60 posts and comments a minute. */
@injectable()
export class LimitWrites {
  constructor(private readonly limiter: RateLimiter) {}

  async handle({ request, parent }: Context, next: Next) {
    if (!parent && request.method !== 'GET' && request.method !== 'HEAD') {
      await this.limiter.consume(this.limiter.address(), { limit: 60, windowMs: 60_000 });
    }
    return next();
  }
}
