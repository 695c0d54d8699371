import { type Context, currentContext, MaxiterError } from '@maxiter/core';

export function runningContext(what: string): Context {
  const ctx = currentContext();
  if (ctx) return ctx;
  throw new MaxiterError(
    'MX_AUTH_NO_REQUEST',
    `${what} belongs to a request, and none is running. Use it in an action, or inside instance.run().`,
  );
}

/** Only this context's headers and cookies reach the client. */
export const outermost = (ctx: Context): Context => (ctx.parent ? outermost(ctx.parent) : ctx);

/** The same object for all contexts of a request, those of error pages and re-shown forms too. */
export const requestOf = ({ request }: Context): object => request.raw ?? request;

export function keepOutOfCaches(ctx: Context): void {
  outermost(ctx).header('cache-control', 'private, no-store');
}

export const isSafe = ({ request }: Context): boolean =>
  /^(GET|HEAD|OPTIONS)$/.test(request.method);

/**
 * Whether a redirect would be followed by a browser. Not in a sub-request, whose caller might take
 * it for the action's own result.
 */
export const isPageVisit = ({ parent, request }: Context): boolean =>
  !parent && preferredFormat(request.headers.accept) === 'text/html';

/** Of a page and JSON, the one that is ranked higher, or else named first. */
function preferredFormat(accept = ''): string | undefined {
  const ranges = accept
    .toLowerCase()
    .split(',', 50)
    .map((range) => ({
      type: range.split(';')[0]!.trim(),
      quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
    }));
  const known = ranges.filter(
    ({ type, quality }) => quality > 0 && /^(text\/html|application\/json)$/.test(type),
  );
  return known.toSorted((a, b) => b.quality - a.quality)[0]?.type;
}

/** htmx would follow a redirect and put the page inside the present one. It is told by a header. */
export const isFromHtmx = ({ parent, request }: Context): boolean =>
  !parent && request.headers['hx-request'] === 'true';
