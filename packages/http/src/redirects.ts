import { HttpClientError } from './error.ts';
import type { Outgoing } from './request.ts';
import { HARMLESS, isWeb } from './service.ts';

export type Fetch = (url: URL, init: RequestInit) => Promise<Response>;

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
// Without its condition, a range would be cut from a file that has changed.
const CONDITION = /^if-(range|(none-)?match|(un)?modified-since)$/;

/** One attempt. Fetch's own redirects would hand a header such as `X-Api-Key` to any origin. */
export async function follow(
  fetch: Fetch,
  outgoing: Outgoing,
  signal: AbortSignal,
): Promise<Response> {
  let { url, method, body, headers } = outgoing;
  const refuse = (fault: string) =>
    new HttpClientError('MX_HTTP_REDIRECT', `${outgoing.label} was redirected ${fault}`);
  const init = () => ({ method, headers, body, signal, duplex: 'half' }) as RequestInit;

  if (outgoing.bulky) {
    // In any other mode, fetch keeps a copy of all that it has sent.
    return fetch(url, { ...init(), redirect: 'error', window: null }).catch((error: Error) => {
      if ((error.cause as Error | undefined)?.message !== 'unexpected redirect') throw error;
      throw refuse('while it sent a stream or a large file. Send it to the final address.');
    });
  }

  for (let count = 0; ; count++) {
    const response = await fetch(url, { ...init(), redirect: 'manual' });
    const { status } = response;
    const location = response.headers.get('location');
    if (!location || !REDIRECTS.includes(status) || outgoing.allows(status)) return response;
    await response.body?.cancel().catch(() => {});

    // A header's characters are its bytes, which URL would take for text and encode once more.
    const next = URL.parse(location.replace(/[\x80-\xff]/g, percentEncode), url.href);
    if (!next || !isWeb(next) || next.username || next.password) {
      throw refuse('to what is no plain HTTP URL. Check the service.');
    }
    if (count === MAX_REDIRECTS) throw refuse(`more than ${MAX_REDIRECTS} times. Check the path.`);
    if (status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST') {
      [method, body] = ['GET', undefined];
      headers = new Headers([...headers].filter(([name]) => !name.startsWith('content-')));
    }
    if (next.origin !== url.origin) {
      if (method !== 'GET' && method !== 'HEAD') {
        throw refuse(`to ${next.origin}, and only GET and HEAD go to another origin. Ask there.`);
      }
      headers = new Headers(
        [...headers].filter(([name]) => HARMLESS.test(name) || CONDITION.test(name)),
      );
    }
    url = next;
  }
}

const percentEncode = (byte: string) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
