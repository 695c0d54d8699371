import { Readable } from 'node:stream';
import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import type { Range } from './driver.ts';

/**
 * Reads an object at its reader's pace. Both the SDK and the server hang up on a connection that
 * stands still, so the rest is asked for again, for as long as each request brings some of it.
 */
export async function download(
  client: S3Client,
  object: { Bucket: string; Key: string },
  range: Range | undefined,
): Promise<{ content: Readable; length: number | undefined }> {
  const closed = new AbortController();
  async function ask(Range: string | undefined) {
    const command = new GetObjectCommand({ ...object, Range });
    const { Body, ...answer } = await client.send(command, { abortSignal: closed.signal });
    // It may fail before it is read.
    return { ...answer, body: (Body as Readable).on('error', () => {}) };
  }
  const first = await ask(range && `bytes=${range.start}-${range.end}`);
  const { start = 0, end = '' } = range ?? {};

  async function* chunks() {
    let read = 0;
    for (let part = first; ;) {
      const before = read;
      try {
        for await (const chunk of part.body as AsyncIterable<Buffer>) {
          read += chunk.length;
          yield chunk;
        }
        return;
      } catch (error) {
        if (read === first.ContentLength) return;
        if (closed.signal.aborted || (part !== first && read === before)) throw error;
        part = await ask(`bytes=${start + read}-${end}`);
        if (!part.ETag || !part.ContentRange?.startsWith(`bytes ${start + read}-`)) throw error;
        if (part.ETag !== first.ETag) {
          throw new Error('It was replaced while it was read', { cause: error });
        }
      }
    }
  }
  const source = chunks();
  // Readable.from would wait for the next chunk before it lets go, and for good if it never began.
  const content = new Readable({
    read() {
      source.next().then(
        ({ value }) => this.push(value ?? null),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      if (!this.readableEnded) closed.abort();
      done(error);
    },
  });
  return { content, length: first.ContentLength };
}
