import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Route } from './action.ts';
import type { Context } from './context.ts';
import { ForbiddenError } from './http-errors.ts';
import { queryEntries } from './input/fields.ts';
import { MaxiterError } from './maxiter-error.ts';
import type { Next } from './middleware.ts';
import { paramText } from './path-pattern.ts';
import type { RunningContext } from './running-context.ts';
import type { Fields } from './schema/convert.ts';

type Query = [string, string][];

/** HMAC-SHA-256 under the app's key. */
export class Signer {
  readonly #key: string | Buffer;
  readonly #canSignUrls: boolean;

  /** Without a key, signatures hold in this process only, which will do in development. */
  constructor(key: string | undefined, development: boolean) {
    this.#key = key ?? randomBytes(32);
    this.#canSignUrls = key !== undefined || development;
  }

  sign(purpose: string, text: string): string {
    return createHmac('sha256', this.#key).update(`${purpose}\n${text}`).digest('base64url');
  }

  verify(purpose: string, text: string, signature: unknown): boolean {
    const expected = Buffer.from(this.sign(purpose, text));
    const given = Buffer.from(typeof signature === 'string' ? signature : '');
    return given.length === expected.length && timingSafeEqual(given, expected);
  }

  /** Adds `expires` and `signature` to the query. */
  signUrl(route: Route, params: Fields, query: Query, expiresInMs: number | undefined): void {
    if (!this.#canSignUrls) {
      throw new MaxiterError(
        'MX_KEY_MISSING',
        `A URL of "${route.action.name}" cannot be signed. Set APP_KEY to 32 or more random characters.`,
      );
    }
    if (query.some(([name]) => name === 'expires' || name === 'signature')) {
      throw new MaxiterError(
        'MX_URL_PARAMETER',
        `A signed URL of "${route.action.name}" needs the names "expires" and "signature" for itself.`,
      );
    }
    if (expiresInMs !== undefined)
      query.push(['expires', String(Date.now() + Math.round(expiresInMs))]);
    query.push(['signature', this.sign('url', canonical(route, params, query))]);
  }
}

/** The action and its values rather than the URL's text, which proxies and mail programs rewrite. */
function canonical({ action, path }: Route, params: Fields, query: Query): string {
  const values = path.params.map(({ name }) => paramText(params[name] ?? ''));
  const sorted = query
    .filter(([name]) => name !== 'signature')
    .map((pair) => pair.map((text) => text.toWellFormed()))
    .sort(([a], [b]) => Number(a! > b!) - Number(a! < b!));
  return JSON.stringify([action.name, values, sorted]);
}

export function signedOnly(context: Context, next: Next): Promise<unknown> {
  const { exchange, parent, action } = context as RunningContext;
  const { route, request, router } = exchange;
  const { signature, expires } = request.query as Fields;
  const signed =
    !parent &&
    route?.action.name === action &&
    router.signer.verify(
      'url',
      canonical(route, route.path.read(request.params), queryEntries(request.query)),
      signature,
    );
  if (!signed) throw new ForbiddenError('This link is not valid.');
  if (expires !== undefined && !(Number(expires) > Date.now())) {
    throw new ForbiddenError('This link has expired.');
  }
  return next();
}
