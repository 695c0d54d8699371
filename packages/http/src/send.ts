import ky, { isHTTPError, isNetworkError, isTimeoutError } from 'ky';
import { connectionFailed, HttpClientError, timedOut } from './error.ts';
import { type Fetch, follow } from './redirects.ts';
import type { Outgoing } from './request.ts';
import type { Service } from './service.ts';

const PASSING = [408, 429, 500, 502, 503, 504];

/** Makes the attempts of a request. ky times and repeats them; the body never passes through it. */
export async function send(
  fetch: Fetch,
  outgoing: Outgoing,
  { config, faked }: Service,
): Promise<Response> {
  const { label, method, signal, timeoutMs } = outgoing;
  const longest = faked ? 0 : config.maxRetryDelayMs;
  try {
    return await ky(outgoing.url, {
      method,
      signal,
      timeout: timeoutMs,
      throwHttpErrors: (status) => !outgoing.allows(status),
      // A Request's signal stops following once it is collected, which a long download outlasts.
      fetch: (request) =>
        follow(fetch, outgoing, AbortSignal.any([(request as Request).signal, signal])),
      retry: {
        limit: outgoing.retries,
        methods: [method],
        statusCodes: PASSING,
        afterStatusCodes: PASSING,
        delay: (attempt) => config.retryDelayMs * 2 ** (attempt - 1),
        jitter: (delay) => (delay * (1 + Math.random())) / 2,
        backoffLimit: longest,
        maxRetryAfter: longest,
        // ky would cut the wait short, and ask again before the service wants it.
        shouldRetry: ({ error }) =>
          isHTTPError(error) && retryAfterMs(error.response) > config.maxRetryDelayMs
            ? false
            : undefined,
      },
    });
  } catch (error) {
    signal.throwIfAborted();
    // ky's errors hold the whole URL, which is not for logs.
    if (isTimeoutError(error)) throw timedOut(label, timeoutMs);
    if (isNetworkError(error)) throw connectionFailed(label, error);
    if (!isHTTPError(error)) throw error;
    const { status, headers } = error.response;
    throw new HttpClientError(
      'MX_HTTP_STATUS',
      `${label} was answered with ${status}. Read the error's body, or expect it with allow: [${status}].`,
      { status, headers, body: error.data },
    );
  }
}

function retryAfterMs({ headers }: Response): number {
  const value = headers.get('retry-after') ?? '';
  return /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
}
