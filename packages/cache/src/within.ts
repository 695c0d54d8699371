/** What `work` gives, or after `ms` what `late` does. */
export function within<T>(ms: number, work: Promise<T>, late: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    // After a busy spell, timers run before the answers that arrived during it are read.
    const timer = setTimeout(() => setImmediate(() => Promise.try(late).then(resolve, reject)), ms);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
