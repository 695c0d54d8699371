import { LRUCache } from 'lru-cache';
import type { Store } from './store.ts';

/** An estimate for an id and the bookkeeping, without which many small entries would seem free. */
const OVERHEAD_BYTES = 200;

/** Drops what was used longest ago. Entries know their own time, so it keeps none. */
export class MemoryStore implements Store {
  readonly #texts: LRUCache<string, string>;

  constructor(maxSize: number) {
    this.#texts = new LRUCache({
      maxSize,
      // A string may take two bytes for each character.
      sizeCalculation: (text) => OVERHEAD_BYTES + 2 * text.length,
    });
  }

  async read(ids: string[]) {
    return ids.map((id) => this.#texts.get(id));
  }

  async write(id: string, text: string) {
    this.#texts.set(id, text);
  }

  claim(ids: string[], text: string) {
    for (const id of ids) if (this.#texts.get(id) === undefined) this.#texts.set(id, text);
    return this.read(ids);
  }

  async remove(ids: string[]) {
    for (const id of ids) this.#texts.delete(id);
  }
}
