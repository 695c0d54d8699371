import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { briefly, discard, tend } from '../result-streams.ts';
import { toJson } from '../json-text.ts';
import type { EventStream, ServerEvent } from '../results.ts';
import type { RunningContext } from '../running-context.ts';
import type { Answer } from './answer.ts';

const HEADERS = { 'cache-control': 'no-cache, no-transform', 'x-accel-buffering': 'no' };

export function openEventStream(ctx: RunningContext, { events, heartbeatMs }: EventStream): Answer {
  const { exchange, signal } = ctx;
  const { router } = exchange;
  const body = new PassThrough();
  const source =
    events instanceof ReadableStream
      ? Readable.fromWeb(events, { objectMode: true, highWaterMark: 1 })
      : events;
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const write = (text: string) => body.writable && body.write(text);
  // A comment sends the headers at once, and keeps proxies from closing an idle stream.
  const beat = () => body.writableNeedDrain || write(':\n\n');
  const heartbeat = setInterval(beat, heartbeatMs);
  const stop = () => {
    exchange.abort(new DOMException('The event stream was closed.', 'AbortError'));
    body.end();
    // A loop would end its source only with the next event, which may never come.
    discard(source instanceof Readable ? source : iterator);
  };
  router.eventStreams.add(stop);
  body.once('close', () => {
    clearInterval(heartbeat);
    router.eventStreams.delete(stop);
    if (!body.writableFinished) stop();
  });
  beat();
  if (router.closing) stop();

  const pump = async () => {
    for await (const event of {
      [Symbol.asyncIterator]: () => iterator as AsyncIterator<ServerEvent>,
    }) {
      if (signal.aborted) break;
      if (!write(format(await event))) await once(body, 'drain', { signal });
    }
    body.end();
  };
  const pumping = pump().catch((error: Error) => signal.aborted || body.destroy(error));
  exchange.defer(() => briefly(pumping));
  tend(ctx, body);
  return { ctx, status: 200, type: 'text/event-stream; charset=utf-8', headers: HEADERS, body };
}

function format({ data, event, id, retryMs }: ServerEvent): string {
  const field = (name: string, value: unknown) =>
    value === undefined ? '' : `${name}: ${String(value).replace(/[\r\n]/g, ' ')}\n`;
  const lines = (typeof data === 'string' ? data : toJson(data)).split(/\r\n|\r|\n/);
  const head = field('event', event) + field('id', id) + field('retry', retryMs);
  return `${head}${lines.map((line) => field('data', line)).join('')}\n`;
}
