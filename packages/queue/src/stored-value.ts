import { MaxiterError } from '@maxiter/core';
import { DevalueError, parse, stringify } from 'devalue';

/** Stored with every job and schedule. Raise it when an older version could misread one. */
export const FORMAT = 1;

const MAX_DEPTH = 64;

// Left to devalue, a Buffer would come back as a Uint8Array. The list keeps an empty one truthy.
const reducers = { Buffer: (it: unknown) => Buffer.isBuffer(it) && [it.toString('base64')] };
const revivers = { Buffer: ([base64]: [string]) => Buffer.from(base64, 'base64') };

/** `subject` names the value in an error, which never quotes the value itself. */
export function encode(value: unknown, maxBytes: number, subject: string): string {
  const refuse = (reason: string) =>
    new MaxiterError('MX_JOB_UNSTORABLE', `${subject} cannot be stored: ${reason}`);
  if (nestsDeeper(value, MAX_DEPTH))
    throw refuse(`it contains itself or nests more than ${MAX_DEPTH} levels. Flatten it.`);

  let text: string;
  try {
    text = stringify(value, reducers);
  } catch (error) {
    if (!(error instanceof DevalueError)) throw error;
    const place = error.path ? ` at ${error.path.slice(0, 200)}` : '';
    throw refuse(`${error.message}${place}. Use plain data, such as an id in place of an object.`);
  }
  const bytes = Buffer.byteLength(text);
  if (bytes <= maxBytes) return text;
  throw new MaxiterError(
    'MX_JOB_TOO_LARGE',
    `${subject} takes ${bytes} bytes, and the limit is ${maxBytes}. ` +
      'Store the data elsewhere and pass its id, or raise maxPayloadBytes.',
  );
}

export const decode = (text: string): unknown => parse(text, revivers);

/** `fits` has the fewest levels that each part was found to fit in, so shared parts are not walked again. */
function nestsDeeper(value: unknown, levels: number, fits = new Map<object, number>()): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  if (levels === 0) return true;
  if ((fits.get(value) ?? Infinity) <= levels) return false;
  const inner = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  if (inner.some((each) => nestsDeeper(each, levels - 1, fits))) return true;
  fits.set(value, levels);
  return false;
}
