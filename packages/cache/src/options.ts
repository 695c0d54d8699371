import { inspect } from 'node:util';
import { MaxiterError } from '@maxiter/core';

/** How long something is kept, in milliseconds, and the tags by which it can be cleared earlier. */
export type CacheOptions = number | { ttlMs: number; tags?: readonly string[] };

export interface Lifetime {
  ttlMs: number;
  tags: string[];
}

const YEAR_MS = 365 * 24 * 3_600_000;
const MAX_TAGS = 32;

export function lifetimeOf(options: unknown): Lifetime {
  const given = typeof options === 'number' ? { ttlMs: options } : Object(options);
  const { ttlMs, tags = [], ...rest } = given;
  if (typeof ttlMs !== 'number' || !(ttlMs >= 1 && ttlMs <= YEAR_MS) || Object.keys(rest).length) {
    throw refusal(
      options,
      "Give milliseconds from 1 to a year, or { ttlMs: 60_000, tags: ['posts'] }.",
    );
  }
  const list = tagsOf(tags);
  if (list.length > MAX_TAGS) throw refusal(tags, `Give an entry ${MAX_TAGS} tags at most.`);
  return { ttlMs: Math.ceil(ttlMs), tags: list };
}

export const tagsOf = (tags: unknown): string[] => [...new Set([tags].flat().map(nameOf))].sort();

/** An undefined key would be one entry for everybody. */
export function nameOf(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw refusal(name, 'A key or a tag is a text that is not empty.');
}

const refusal = (given: unknown, remedy: string) =>
  new MaxiterError(
    'MX_CACHE_OPTIONS',
    `The cache cannot take ${inspect(given).slice(0, 200)}. ${remedy}`,
  );
