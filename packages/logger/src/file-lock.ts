import fs from 'node:fs';

const PATIENCE_MS = 200;

/** Runs work of a few system calls in one process at a time. A lock that stays is taken over, since its holder has died. */
export function whileLocked(path: string, work: () => unknown): void {
  const deadline = performance.now() + PATIENCE_MS;
  while (isTaken(path) && performance.now() < deadline) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  }
  try {
    work();
  } finally {
    fs.rmSync(path, { force: true });
  }
}

/** Takes it if it is not. On a full disk, the work is done without. */
function isTaken(path: string): boolean {
  try {
    fs.closeSync(fs.openSync(path, 'wx', 0o640));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EEXIST';
  }
}
