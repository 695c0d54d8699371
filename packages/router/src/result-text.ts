import { createReadStream } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { locateFile } from './http/send-file.ts';
import { toJson } from './json-text.ts';
import { MaxiterError } from './maxiter-error.ts';
import type { MaybePromise } from './maybe-promise.ts';
import { toStream } from './result-streams.ts';
import { EventStream, FileResult, isData, Redirect, View } from './results.ts';
import type { RunningContext } from './running-context.ts';

const MAX_TEXT_BYTES = 8 * 1024 * 1024;

export function renderView(ctx: RunningContext, view: View, asPage: boolean): MaybePromise<string> {
  const { renderer } = ctx.exchange.router.options;
  if (!renderer) {
    throw new MaxiterError(
      'MX_NO_RENDERER',
      `"${ctx.action}" returned a view; that needs @maxiter/core.`,
    );
  }
  if (view.scope) ctx.scope = view.scope;
  return renderer.render(ctx, view, asPage);
}

/** The body of a sub-request's result. */
export function textOf(ctx: RunningContext, value: unknown): MaybePromise<string> {
  if (value instanceof View) return renderView(ctx, value, false);
  if (typeof value === 'string') return value;
  if (value === undefined || value instanceof Redirect) return '';
  if (isData(value)) return toJson(value);
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  if (value instanceof Response) return textOf(ctx, value.body ?? undefined);
  if (value instanceof FileResult) {
    const path = locateFile(value);
    return textOf(ctx, path === undefined ? value.source : createReadStream(path));
  }
  if (value instanceof EventStream) {
    throw new MaxiterError(
      'MX_RESULT_TOO_LARGE',
      `The events of "${ctx.action}" cannot be read as text.`,
    );
  }
  return collect(ctx, addAbortSignal(ctx.signal, toStream(value)));
}

async function collect(ctx: RunningContext, stream: Readable): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  for await (const chunk of stream) {
    size += Buffer.byteLength(chunk);
    if (size > MAX_TEXT_BYTES) {
      throw new MaxiterError(
        'MX_RESULT_TOO_LARGE',
        `The stream of "${ctx.action}" is longer than ${MAX_TEXT_BYTES} bytes. Return the result to pass it on unread.`,
      );
    }
    text += typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
  }
  return text + decoder.decode();
}
