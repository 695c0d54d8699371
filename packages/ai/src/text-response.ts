import type { TextStreamPart, ToolSet } from 'ai';

/**
 * The text of `streamText` as an action's result. Unlike the SDK's own response, it rejects if the
 * model fails before its first word, and breaks off if it fails later, so no failure looks like an answer.
 */
export async function textResponse<Tools extends ToolSet>(result: {
  readonly stream: ReadableStream<TextStreamPart<Tools>>;
}): Promise<Response> {
  const parts = result.stream.getReader();
  const next = async (): Promise<string | undefined> => {
    for (;;) {
      const { done, value } = await parts.read();
      if (done) return undefined;
      if (value.type === 'error') throw value.error;
      if (value.type === 'abort') throw new DOMException(value.reason, 'AbortError');
      if (value.type === 'text-delta' && value.text) return value.text;
    }
  };
  const drain = async () => {
    while (!(await parts.read()).done);
  };
  const first = await next();
  const text = new ReadableStream<string>({
    start: (controller) => (first === undefined ? controller.close() : controller.enqueue(first)),
    async pull(controller) {
      const more = await next();
      if (more === undefined) controller.close();
      else controller.enqueue(more);
    },
    // The SDK passes no cancel on, so after a HEAD the provider's connection would stay half read.
    cancel: () => void drain().catch(() => {}),
  });
  return new Response(text.pipeThrough(new TextEncoderStream()), {
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      // Or a proxy may hold the text back until it is whole.
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    },
  });
}
