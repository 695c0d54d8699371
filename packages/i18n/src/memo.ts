const MAX_ENTRIES = 2000;

/** Remembers what is costly to make. Keys may come from outside, so their number is bounded. */
export class Memo<Value> {
  readonly #values = new Map<string, Value>();

  get(key: string, make: () => Value): Value {
    if (!this.#values.has(key)) {
      if (this.#values.size >= MAX_ENTRIES) this.#values.clear();
      this.#values.set(key, make());
    }
    return this.#values.get(key)!;
  }
}
