import { MaxiterError } from '@maxiter/core';
import { CookieJar } from 'tough-cookie';
import { bodyOf, entriesOf, fillIn, type FormFields } from './forms.ts';
import type { Reply } from './reply.ts';

/** What a request carries. Give at most one of `json`, `form` and `body`. */
export interface RequestOptions {
  headers?: Record<string, string>;
  json?: unknown;
  /** Sent as multipart if it holds a file. */
  form?: FormFields;
  body?: RequestInit['body'];
}

const BROWSER = { accept: 'text/html' };
const MAX_REDIRECTS = 20;

/** Makes requests to the app over a real socket, with cookies of its own. */
export class Client {
  readonly #origin: string;
  readonly #headers: Record<string, string>;
  readonly #jar = new CookieJar();

  /** @internal */
  constructor(origin: string, headers: Record<string, string> = {}) {
    this.#origin = origin;
    this.#headers = headers;
  }

  get(path: string, options?: RequestOptions): Promise<Reply> {
    return this.request('GET', path, options);
  }

  post(path: string, options?: RequestOptions): Promise<Reply> {
    return this.request('POST', path, options);
  }

  put(path: string, options?: RequestOptions): Promise<Reply> {
    return this.request('PUT', path, options);
  }

  patch(path: string, options?: RequestOptions): Promise<Reply> {
    return this.request('PATCH', path, options);
  }

  delete(path: string, options?: RequestOptions): Promise<Reply> {
    return this.request('DELETE', path, options);
  }

  /** Asks for a page as a browser would: it accepts HTML and follows redirects. */
  async visit(path: string): Promise<Reply> {
    return this.#follow(await this.get(path, { headers: BROWSER }), true);
  }

  /** As an API client: it accepts JSON and follows no redirect. */
  async request(method: string, path: string, options: RequestOptions = {}): Promise<Reply> {
    const url = new URL(path, this.#origin);
    if (url.origin !== this.#origin) {
      throw new MaxiterError('MX_TEST_URL', `${path} is not in the app under test. Give a path.`);
    }
    const { json, form } = options;
    const headers = new Headers({ accept: 'application/json' });
    const cookie = await this.#jar.getCookieString(url.href);
    if (cookie) headers.set('cookie', cookie);
    if (json !== undefined) headers.set('content-type', 'application/json');
    for (const [name, value] of Object.entries({ ...this.#headers, ...options.headers }))
      headers.set(name, value);
    const body =
      json === undefined ? (form ? bodyOf(entriesOf(form)) : options.body) : JSON.stringify(json);

    const response = await fetch(url, {
      method,
      headers,
      body,
      redirect: 'manual',
      duplex: 'half',
    });
    for (const each of response.headers.getSetCookie())
      await this.#jar.setCookie(each, url.href, { ignoreError: true });
    const bytes = new Uint8Array(await response.arrayBuffer());
    const text = new TextDecoder().decode(bytes);
    return {
      status: response.status,
      headers: response.headers,
      path: url.pathname + url.search,
      text,
      bytes,
      json: () => JSON.parse(text),
      submit: (button, fields = {}) => this.#submit(url, text, button, fields),
    };
  }

  async #submit(page: URL, text: string, button: string, fields: FormFields): Promise<Reply> {
    const { method, action, entries } = fillIn(text, button, fields);
    const url = new URL(action, page);
    const body = bodyOf(entries);
    if (method === 'GET') return this.visit(`${url.pathname}?${body as URLSearchParams}`);
    const headers = { ...BROWSER, referer: page.href };
    return this.#follow(await this.post(url.href, { headers, body }));
  }

  /** A redirect that leaves the app is the answer. */
  async #follow(first: Reply, isGet = false): Promise<Reply> {
    let reply = first;
    for (let count = 0; count < MAX_REDIRECTS; count++) {
      const statuses = isGet || count > 0 ? [301, 302, 303, 307, 308] : [301, 302, 303];
      const location = statuses.includes(reply.status) && reply.headers.get('location');
      const url = location && new URL(location, this.#origin + reply.path);
      if (!url || url.origin !== this.#origin) return reply;
      reply = await this.get(url.href, { headers: BROWSER });
    }
    throw new MaxiterError('MX_TEST_URL', `${first.path} redirects without end.`);
  }
}
