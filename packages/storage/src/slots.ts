/** Lets so many tasks run at once, and the others in turn. */
export class Slots {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  /** With `waitMs`, rejects if no slot comes free in that time. */
  async run<T>(task: () => Promise<T>, waitMs?: number): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await this.#wait(waitMs);
    try {
      return await task();
    } finally {
      const [next] = this.#waiting;
      if (next) next();
      else this.#free++;
    }
  }

  #wait(waitMs: number | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (settle: () => void) => () => {
        clearTimeout(timer);
        this.#waiting.delete(enter);
        settle();
      };
      const enter = leave(resolve);
      const giveUp = leave(() => reject(new Error(`Every connection was busy for ${waitMs} ms`)));
      const timer = waitMs === undefined ? undefined : setTimeout(giveUp, waitMs);
      this.#waiting.add(enter);
    });
  }
}

/** Shares one run of a task among all who ask for it meanwhile. */
export class SharedRuns<T> {
  readonly #running = new Map<string, Promise<T>>();

  run(name: string, task: () => Promise<T>): Promise<T> {
    const run = this.#running.get(name) ?? task().finally(() => this.#running.delete(name));
    this.#running.set(name, run);
    return run;
  }
}
