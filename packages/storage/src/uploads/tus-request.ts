import { Readable } from 'node:stream';
import { BadRequestError, type Context } from '@maxiter/core';

/** The share of the server's time for receiving a request after which an upload is answered. */
const SHARE = 0.75;

/** Only a POST may stand for another method, since HEAD and OPTIONS pass no cross-site check. */
export function methodOf({ request: { method, headers } }: Context): string {
  const meant = headers['x-http-method-override'];
  if (method !== 'POST' || !meant) return method;
  if (/^(POST|HEAD|PATCH|DELETE|OPTIONS)$/i.test(String(meant))) return String(meant).toUpperCase();
  throw new BadRequestError('X-HTTP-Method-Override names no method of tus.');
}

/**
 * The request as tus takes it, with a body that `stop` ends where it is. tus then keeps what has come
 * and answers with that offset, from which clients go on. It also ends so when the connection breaks,
 * and before the server would answer 408, at which clients give up.
 */
export function tusRequest(
  { request: { headers, body, raw } }: Context,
  method: string,
): { request: Request; stop(): void } {
  const fields = Object.entries(headers).filter(([name]) =>
    /^(upload-|tus-|content-(type|length)$)/.test(name),
  );
  const hasBody = body instanceof Readable && (method === 'POST' || method === 'PATCH');
  const chunks = hasBody ? body.iterator({ destroyOnReturn: false }) : undefined;
  let end: (() => void) | undefined;
  const stop = () => {
    clearTimeout(timer);
    end?.();
    end = undefined;
  };
  const limitMs: number = Object(raw?.socket).server?.requestTimeout ?? 0;
  const timer = chunks && limitMs ? setTimeout(stop, limitMs * SHARE) : undefined;
  const content =
    chunks &&
    new ReadableStream(
      {
        start: (stream) => void (end = () => stream.close()),
        async pull(stream) {
          const next = await chunks.next().catch(() => undefined);
          if (!next || next.done) stop();
          else if (end) stream.enqueue(next.value);
        },
        cancel: () => void (end = undefined),
      },
      // Reads nothing before tus has accepted the request.
      { highWaterMark: 0 },
    );
  const request = new Request('http://localhost/', {
    method,
    headers: fields.map(([name, value]): [string, string] => [name, String(value)]),
    body: content,
    duplex: 'half',
  });
  return { request, stop };
}
