import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Route } from './action.ts';
import type { Context } from './context.ts';
import { ForbiddenError } from './http-errors.ts';
import { queryEntries } from './input/fields.ts';
import { MaxiterError } from './maxiter-error.ts';
import type { Next } from './middleware.ts';
import { paramText } from './path-pattern.ts';
import type { RunningContext } from './running-context.ts';
import type { Fields } from './schema/values.ts';

type Query = [string, string][];

/** The keys for a purpose: the one to sign with, then earlier ones that still verify. */
export type Keys = (purpose: string) => readonly [string | Buffer, ...(string | Buffer)[]];

const mac = (key: string | Buffer, purpose: string, text: string) =>
  createHmac('sha256', key).update(`${purpose}\n${text}`).digest('base64url');

/** HMAC-SHA-256 under the app's key. */
export class Signer {
  readonly #keys: Keys;

  constructor(keys: Keys) {
    this.#keys = keys;
  }

  sign(purpose: string, text: string): string {
    return mac(this.#keys(purpose)[0], purpose, text);
  }

  verify(purpose: string, text: string, signature: unknown): boolean {
    const given = Buffer.from(typeof signature === 'string' ? signature : '');
    return this.#keys(purpose).some((key) => {
      const expected = Buffer.from(mac(key, purpose, text));
      return given.length === expected.length && timingSafeEqual(given, expected);
    });
  }

  /** Adds `expires` and `signature` to the query. */
  signUrl(route: Route, params: Fields, query: Query, expiresInMs: number | undefined): void {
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
    .filter(([name]) => name !== 'signature' && name !== '_method')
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
