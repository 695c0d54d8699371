/** What a server tells the harness once it listens. */
export interface Announcement {
  port: number;
  /** Since the process began, so loading the framework counts. */
  bootMs: number;
  residentBytes: number;
  heapBytes: number;
}

/** Started by hand, as for profiling, a server prints its origin instead. */
export function announce(origin: string): void {
  const bootMs = performance.now();
  if (!process.send) return console.log(origin);

  // However the harness ends, no server outlives it.
  process.once('disconnect', () => process.exit());
  globalThis.gc?.();
  const { rss, heapUsed } = process.memoryUsage();
  const port = Number(new URL(origin).port);
  const listening: Announcement = { port, bootMs, residentBytes: rss, heapBytes: heapUsed };
  process.send({ listening });
}

export const LOOPBACK = { host: '127.0.0.1', port: 0 };
