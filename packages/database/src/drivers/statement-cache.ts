/** Prepared statements by their SQL. When full it drops one that was not used lately. */
export class StatementCache<Statement> {
  readonly #entries = new Map<string, { statement: Statement; used: boolean }>();
  readonly #size: number;
  readonly #close: ((statement: Statement) => void) | undefined;

  constructor(size: number, close?: (statement: Statement) => void) {
    this.#size = size;
    this.#close = close;
  }

  get(sql: string): Statement | undefined {
    const entry = this.#entries.get(sql);
    if (entry) entry.used = true;
    return entry?.statement;
  }

  add(sql: string, statement: Statement): Statement {
    if (this.#size === 0) return statement;
    // Second chance instead of a strict order of use, so that a hit does not write to the map.
    for (const [oldSql, entry] of this.#entries) {
      if (this.#entries.size < this.#size) break;
      this.#entries.delete(oldSql);
      if (entry.used) this.#entries.set(oldSql, { statement: entry.statement, used: false });
      else this.#close?.(entry.statement);
    }
    this.#entries.set(sql, { statement, used: false });
    return statement;
  }

  clear(): void {
    for (const { statement } of this.#entries.values()) this.#close?.(statement);
    this.#entries.clear();
  }
}
