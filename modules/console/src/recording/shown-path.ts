import { clip } from '../wording.ts';

const MAX_LENGTH = 200;

/**
 * A path without what may be secret. Any parameter could be the token of a mailed link, whatever
 * its name, so a value is filled into the route only if it is listed or is a plain numeric id.
 */
export function shownPath(route: string, params: object, shown: readonly string[]): string {
  const path = withoutConstraints(route).replaceAll(/:(\w+)/g, (_, name: string) => {
    const value = String(Reflect.get(params, name) ?? '');
    const isId = /^id$|Id$|_id$/.test(name) && /^\d{1,10}$/.test(value);
    return value && (isId || shown.includes(name)) ? value : `:${name}`;
  });
  return clip(path, MAX_LENGTH);
}

/** Without a route nothing says which parts are secret, so only a plain first word is kept. */
export function unmatchedPath(url: string): string {
  const [, word, rest] = /^\/([a-z][a-z.-]{0,23}(?=[/?]|$))?([^?]?)/.exec(url) ?? [];
  return `/${[word, rest && '…'].filter(Boolean).join('/')}`;
}

function withoutConstraints(route: string): string {
  let depth = 0;
  return route.replaceAll(/\\.|./gs, (token) => {
    if (token === '(') depth++;
    const kept = depth > 0 ? '' : token;
    if (token === ')' && depth > 0) depth--;
    return kept;
  });
}
