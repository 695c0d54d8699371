import type { ResponsePromise, StandardSchemaV1 } from 'ky';
import { connectionFailed, HttpClientError, timedOut } from './error.ts';
import type { Outgoing } from './request.ts';

/** Await it for a `Response` whose body streams, or read the body within the limits. */
export interface PendingResponse extends Promise<Response> {
  /** Checked by a Standard Schema, if one is given. An empty body is `undefined`. */
  json: ResponsePromise['json'];
  text(): Promise<string>;
  bytes(): Promise<Uint8Array>;
}

// Parsed, the three bytes of `{},` take more than sixty.
const BYTES_PER_OBJECT = 10;
const LEAST_OBJECTS = 1_000_000;

export async function readBytes(response: Response, outgoing: Outgoing): Promise<Uint8Array> {
  const { label, maxBytes, timeoutMs } = outgoing;
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(timedOut(label, timeoutMs)), timeoutMs);
  // One buffer, since a list of chunks of a byte each would be hundreds of times their size.
  let bytes = Buffer.alloc(0);
  let size = 0;
  const sink = new WritableStream<Uint8Array>({
    write(chunk) {
      const end = size + chunk.length;
      if (end > maxBytes) {
        throw new HttpClientError(
          'MX_HTTP_TOO_LARGE',
          `The answer to ${label} is longer than ${maxBytes} bytes. Stream its body, or raise maxBytes.`,
        );
      }
      if (end > bytes.length) bytes = Buffer.concat([bytes], Math.min(end * 2, maxBytes));
      bytes.set(chunk, size);
      size = end;
    },
  });
  try {
    await response.body?.pipeTo(sink, { signal: deadline.signal });
    return Buffer.concat([bytes], size);
  } catch (error) {
    outgoing.signal.throwIfAborted();
    throw error instanceof HttpClientError ? error : connectionFailed(label, error);
  } finally {
    clearTimeout(timer);
  }
}

export async function readText(response: Response, outgoing: Outgoing): Promise<string> {
  const bytes = await readBytes(response, outgoing);
  const charset = /charset="?([\w-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1];
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

export async function readJson(
  response: Response,
  outgoing: Outgoing,
  schema?: StandardSchemaV1,
): Promise<unknown> {
  const refuse = (fault: string) =>
    new HttpClientError('MX_HTTP_RESPONSE', `The answer to ${outgoing.label} ${fault}`);
  const bytes = await readBytes(response, outgoing);
  const most = Math.max(Math.floor(outgoing.maxBytes / BYTES_PER_OBJECT), LEAST_OBJECTS);
  if (bytes.length > most && objectsIn(bytes) > most) {
    throw new HttpClientError(
      'MX_HTTP_TOO_LARGE',
      `The answer to ${outgoing.label} holds more than ${most} objects and lists. Ask for less, or raise maxBytes.`,
    );
  }
  const text = new TextDecoder().decode(bytes);
  let value: unknown;
  try {
    value = text.trim() ? JSON.parse(text) : undefined;
  } catch {
    const type = response.headers.get('content-type') ?? 'none';
    throw refuse(`is no JSON; its type is ${type}. Check the path, or read it with text().`);
  }
  if (!schema) return value;
  const result = await schema['~standard'].validate(value);
  if (!result.issues) return result.value;
  const faults = result.issues.slice(0, 5).map(({ path = [], message }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return `${keys.join('.') || 'the whole'}: ${message}`;
  });
  throw refuse(`does not fit the schema. ${faults.join('; ')}`);
}

const [QUOTE, BACKSLASH, BRACE, BRACKET] = Buffer.from('"\\{[');

function objectsIn(json: Uint8Array): number {
  let count = 0;
  let quoted = false;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === BACKSLASH) at++;
    else if (byte === QUOTE) quoted = !quoted;
    else if (!quoted && (byte === BRACE || byte === BRACKET)) count++;
  }
  return count;
}
