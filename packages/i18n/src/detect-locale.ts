import { type Context, injectable, type Middleware, type Next } from '@maxiter/core';
import { Negotiation } from './negotiation.ts';

@injectable()
class DetectLocale {
  constructor(private readonly negotiation?: Negotiation) {}

  async handle(ctx: Context, next: Next): Promise<unknown> {
    const locale = this.negotiation?.apply(ctx);
    const result = await next();
    // An action may know better, as one does that shows a text in a single language.
    if (locale && ctx.locale && ctx.locale !== locale) ctx.header('content-language', ctx.locale);
    return result;
  }
}

/** Middleware that sets `ctx.locale` from the URL, the cookie, the user or Accept-Language. */
export const detectLocale: Middleware = Object.defineProperty(DetectLocale, 'name', {
  value: 'detectLocale',
});
