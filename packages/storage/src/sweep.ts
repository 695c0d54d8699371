import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

const EVERY_MS = 600_000;

/** Gives a function that removes a folder's forgotten files, and does nothing if it has just run. */
export function sweeper(folder: string, names: RegExp, ageMs: number): () => Promise<void> {
  let due = 0;
  return async () => {
    const now = Date.now();
    if (now < due) return;
    due = now + EVERY_MS;
    for (const name of await readdir(folder)) {
      if (!names.test(name)) continue;
      const path = join(folder, name);
      // Another process may be sweeping too.
      const found = await stat(path).catch(() => undefined);
      if (found?.isFile() && found.mtimeMs < now - ageMs) await rm(path, { force: true });
    }
  };
}
