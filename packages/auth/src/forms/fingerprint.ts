import { createHash, type Hash } from 'node:crypto';
import type { Context } from '@maxiter/core';

/** Of a large file only both ends are read, beside its name and size. */
const SAMPLE_BYTES = 256 * 1024;

/** The same for two requests that send the same values from one printing of a form. */
export async function fingerprintOf(request: Context['request'], mark: string): Promise<Buffer> {
  const hash = createHash('sha256');
  hash.update(JSON.stringify([mark, request.method, request.url]));
  hash.update(JSON.stringify(request.headers.authorization ?? null));
  const files: File[] = [];
  hash.update(
    JSON.stringify(request.body, (_, value: unknown) =>
      value instanceof File ? (files.push(value), [value.name, value.size]) : value,
    ),
  );
  for (const file of files) await addEnds(hash, file);
  return hash.digest();
}

async function addEnds(hash: Hash, file: File): Promise<void> {
  if (file.size === 0) return;
  hash.update(await file.slice(0, SAMPLE_BYTES).bytes());
  if (file.size > SAMPLE_BYTES) hash.update(await file.slice(-SAMPLE_BYTES).bytes());
}
