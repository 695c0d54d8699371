import { hasScope, scope, signedInBy } from '@maxiter/auth';
import { currentContext } from '@maxiter/core';

/** Its answers hold a token with every scope, so nothing narrower may ask. */
export const owner = [signedInBy('session', 'jwt'), scope('*')];
export const writesPosts = scope('posts:write');
export const writesComments = scope('comments:write');
export const socialises = scope('social');

/** Whose follows and favourites the running request may see. */
export function viewerId(): number | undefined {
  const ctx = currentContext();
  return ctx && hasScope(ctx, 'social') ? ctx.user?.id : undefined;
}
