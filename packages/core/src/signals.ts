import type { Logger } from '@maxiter/logger';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

/** Closes an app when the process is told to end. Gives a function that stops watching. */
export function closeOnSignals(
  app: { close(): Promise<void> },
  logger: Logger,
  timeoutMs: number,
): () => void {
  let received = false;
  const close = (signal: string) => {
    // A terminal and a package manager each pass on the same Ctrl-C.
    if (received) return;
    received = true;
    logger.info(`${signal} received, closing`);
    app.close().catch(() => (process.exitCode = 1));
    // The process ends by itself, unless a timer or a socket that nobody closed holds it.
    setTimeout(() => process.exit(), timeoutMs).unref();
  };
  for (const signal of SIGNALS) process.on(signal, close);
  return () => {
    if (!received) for (const signal of SIGNALS) process.off(signal, close);
  };
}
