import { extname, join } from 'node:path';

export const SERVER_PROCESS = join(
  import.meta.dirname,
  `server-process${extname(import.meta.filename)}`,
);

/** Calls `stop` once, though a terminal and a package manager each pass on the same Ctrl-C. */
export function onStop(stop: () => void): void {
  let stopped = false;
  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.on(signal, () => {
      if (!stopped) stop();
      stopped = true;
    });
  }
}
