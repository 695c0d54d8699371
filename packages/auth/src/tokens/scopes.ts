import { MaxiterError } from '@maxiter/core';

/** The characters of RFC 6749, which fit into a claim and into a header. */
export function checkScopes(scopes: readonly string[]): string[] {
  const valid = (each: unknown) => typeof each === 'string' && /^[!#-[\]-~]{1,100}$/.test(each);
  if (Array.isArray(scopes) && scopes.every(valid)) return [...new Set(scopes)];
  throw new MaxiterError(
    'MX_SCOPE_INVALID',
    `${JSON.stringify(scopes)} is no list of scopes. Write each without spaces or quotes, such as 'posts:write'.`,
  );
}
