import { hash } from 'node:crypto';
import type { Lifetime } from './options.ts';

/**
 * Where an entry is kept. It holds only while each of its marks has the random value that it had
 * before the entry was computed. To clear is to delete a mark, so a computation that was under way,
 * a mark that was evicted and clocks that differ can all cause a miss, but never an outdated hit.
 */
export interface Slot {
  id: string;
  marks: string[];
  ttlMs: number;
}

export interface Owner {
  instance: string;
  tenant: string | undefined;
}

/** Keys may be long and personal. No part can run into the next. */
const idOf = (...parts: unknown[]) => hash('sha256', JSON.stringify(parts), 'base64url');

export const EVERYTHING = idOf('everything');
export const instanceMark = (instance: string): string => idOf('instance', instance);
/** Without a tenant, the mark that the entries of all tenants carry. */
export const tagMark = ({ instance, tenant }: Owner, tag: string): string =>
  idOf('tag', instance, tenant, tag);
export const keyMark = ({ instance, tenant }: Owner, key: string): string =>
  idOf('key', instance, tenant, key);
export const valueId = ({ instance, tenant }: Owner, key: string): string =>
  idOf('value', instance, tenant, key);

function marksOf({ instance, tenant }: Owner, tags: string[]): string[] {
  const tagged = [undefined, tenant].flatMap((each) =>
    tags.map((tag) => tagMark({ instance, tenant: each }, tag)),
  );
  return [EVERYTHING, instanceMark(instance), ...new Set(tagged)];
}

export function valueSlot(owner: Owner, key: string, { ttlMs, tags }: Lifetime): Slot {
  return { id: valueId(owner, key), marks: [...marksOf(owner, tags), keyMark(owner, key)], ttlMs };
}

/** Two views may embed one action with different options. */
export function resultSlot(owner: Owner, key: string, { ttlMs, tags }: Lifetime): Slot {
  return { id: idOf('result', key, ttlMs, tags), marks: marksOf(owner, tags), ttlMs };
}
