/** The stylesheets and scripts that a page and its fragments ask for, each once. */
export class Head {
  readonly #entries = new Map<string, { markup: string; position: number[] }>();

  add(url: string, markup: string, position: number[]): void {
    const earlier = this.#entries.get(url);
    if (!earlier || compare(position, earlier.position) < 0) {
      this.#entries.set(url, { markup, position });
    }
  }

  /** Each URL with its markup, in the order that they were added. */
  list(): [string, string][] {
    return [...this.#entries].map(([url, { markup }]) => [url, markup]);
  }

  /** In source order, not in the order that fragments finished, so that the cascade is stable. */
  toString(): string {
    if (this.#entries.size === 0) return '';
    const entries = [...this.#entries.values()].sort((a, b) => compare(a.position, b.position));
    return entries.map(({ markup }) => markup).join('\n');
  }
}

function compare(a: number[], b: number[]): number {
  const at = a.findIndex((step, index) => step !== b[index]);
  return at === -1 || at >= b.length ? a.length - b.length : a[at]! - b[at]!;
}
