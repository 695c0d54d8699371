import type { Row, Sink } from './driver.ts';

const MAX_ROWS = 1000;
const MAX_BYTES = 2 ** 20;

/** Collects single rows for a sink. It never throws into the socket's callback that feeds it. */
export class Batch {
  readonly #sink: Sink;
  #rows: Row[] = [];
  #bytes = 0;
  #failure: { error: unknown } | undefined;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  /** True if that has filled a batch. */
  add(row: Row): boolean {
    this.#rows.push(row);
    for (const column in row) this.#bytes += sizeOf(row[column]);
    if (this.#rows.length < MAX_ROWS && this.#bytes < MAX_BYTES) return false;
    this.#flush();
    return true;
  }

  end(): void {
    this.#flush();
    if (this.#failure) throw this.#failure.error;
  }

  #flush(): void {
    try {
      if (this.#rows.length > 0 && !this.#failure) this.#sink(this.#rows);
    } catch (error) {
      this.#failure = { error };
    }
    this.#rows = [];
    this.#bytes = 0;
  }
}

function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Buffer.isBuffer(value)) return value.length;
  // Parsed JSON, whose size is not known without walking it.
  return typeof value === 'object' && value !== null && !(value instanceof Date) ? 10_000 : 8;
}
