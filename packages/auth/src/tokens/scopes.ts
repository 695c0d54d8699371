import { MaxiterError } from '@maxiter/core';
import type { Claims } from '../identity.ts';

/** RFC 9068 has words in `scope`. Entra ID and Okta have `scp`, and some issuers a list. */
export function scopesIn(claims: Claims): string[] {
  const given = claims.scope ?? claims.scp;
  const scopes: unknown[] = typeof given === 'string' ? given.split(' ') : [given].flat();
  return scopes.filter((each): each is string => typeof each === 'string' && each !== '');
}

/** The characters of RFC 6749, which fit into a claim and into a header. */
export function checkScopes(scopes: readonly string[]): string[] {
  const valid = (each: unknown) => typeof each === 'string' && /^[!#-[\]-~]{1,100}$/.test(each);
  if (Array.isArray(scopes) && scopes.every(valid)) return [...new Set(scopes)];
  throw new MaxiterError(
    'MX_SCOPE_INVALID',
    `${JSON.stringify(scopes)} is no list of scopes. Write each without spaces or quotes, such as 'posts:write'.`,
  );
}
