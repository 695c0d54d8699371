import { MaxiterError } from '@maxiter/core';
import { parse, stringify } from 'devalue';

const REDUCERS = {
  Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')],
};
const REVIVERS = { Buffer: ([text]: [string]) => Buffer.from(text, 'base64') };

/** Refuses what would come back as something else. */
export function encode(value: unknown, instance: string): string | undefined {
  try {
    return value === undefined ? undefined : stringify(value, REDUCERS);
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string };
    throw new MaxiterError(
      'MX_CACHE_VALUE',
      `"${instance}" cannot cache value${path ?? ''}: ${message}. Cache plain data, without functions or instances of your own classes.`,
      { cause },
    );
  }
}

export const decode = <Value>(text: string | undefined): Value | undefined =>
  text === undefined ? undefined : parse(text, REVIVERS);
