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
  !parent && FIRST_FORMAT.exec(request.headers.accept ?? '')?.[1]?.toLowerCase() === 'text/html';

/** Turbo names a type of its own before that of a page. */
const FIRST_FORMAT =
  /(?:^|,)\s*(text\/html|application\/json)\s*(?:$|,|;(?!\s*q=0(?:\.0*)?\s*(?:$|,)))/i;

/** htmx would follow a redirect and put the page inside the present one. It is told by a header. */
export const isFromHtmx = ({ parent, request }: Context): boolean =>
  !parent && request.headers['hx-request'] === 'true';
