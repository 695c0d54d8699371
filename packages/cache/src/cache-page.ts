import { cacheResult, type Context, injectable, type Middleware, type Next } from '@maxiter/core';
import { type CacheOptions, lifetimeOf } from './options.ts';
import { Results } from './results.ts';

/** Middleware that caches what an action gives for GET. A function chooses options for each request. */
export function cachePage(options: CacheOptions | ((ctx: Context) => CacheOptions)): Middleware {
  if (typeof options !== 'function') lifetimeOf(options);

  @injectable()
  class CachePage {
    constructor(private readonly results?: Results) {}

    handle(ctx: Context, next: Next) {
      const { results } = this;
      if (!results) return next();
      cacheResult(ctx, (key, make) => {
        const chosen = typeof options === 'function' ? options(ctx) : options;
        return results.embedStore(chosen, ctx)(key, make);
      });
      return next();
    }
  }
  return Object.defineProperty(CachePage, 'name', { value: 'cachePage' });
}
