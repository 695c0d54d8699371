import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { whileLocked } from './file-lock.ts';
import { invalid, wholeNumber } from './invalid.ts';
import type { FileOptions } from './options.ts';

const STAMP = /^\.\d{8}T\d{9}Z-\d+$/;
const PRUNE_EVERY_MS = 3_600_000;

/**
 * Appends lines to a file that other processes may share. Each is written at once, so that a crash
 * loses none, and one that cannot be written goes to standard error.
 */
export class RotatingFile {
  readonly #path: string;
  readonly #maxBytes: number;
  readonly #keep: number;
  readonly #maxAgeMs: number;
  #open: { fd: number; ino: number } | undefined;
  #closed = false;
  #failing = false;
  #torn = false;
  #rotatedAt = 0;
  #prunedAt = 0;

  constructor(options: FileOptions, root = '.') {
    const most = Number.MAX_SAFE_INTEGER;
    const { path, maxBytes = 10 * 1024 * 1024, keep = 10, maxAgeMs = most } = options;
    if (typeof path !== 'string' || path.trim() === '') {
      throw invalid("The log's file has no path. Set LOG_FILE, or give file: { path }.");
    }
    this.#path = resolve(root, path.trim());
    this.#maxBytes = wholeNumber('file.maxBytes (LOG_FILE_MAX_BYTES)', maxBytes, 1024, most);
    this.#keep = wholeNumber('file.keep (LOG_FILE_KEEP)', keep, 0);
    this.#maxAgeMs = wholeNumber('file.maxAgeMs (LOG_FILE_MAX_AGE_MS)', maxAgeMs, 60_000, most);
  }

  write(line: string): void {
    try {
      const fd = this.#makeRoom(Buffer.byteLength(line));
      // A full disk may have taken half of the line before.
      const text = this.#torn ? `\n${line}` : line;
      this.#torn = true;
      fs.appendFileSync(fd, text);
      this.#torn = this.#failing = false;
    } catch (error) {
      if (!this.#failing) {
        const { message } = error as Error;
        process.stderr.write(`Cannot write to ${this.#path}, so the log goes here: ${message}\n`);
      }
      this.#failing = true;
      process.stderr.write(line);
    }
    if (this.#closed || this.#failing) this.#release();
    else if (Date.now() - this.#prunedAt > PRUNE_EVERY_MS) this.#prune();
  }

  /** A later line is still written, without keeping the file open. */
  close(): void {
    this.#closed = true;
    this.#release();
  }

  /** Looks at the path each time, since another process may have grown, moved or deleted the file. */
  #makeRoom(bytes: number): number {
    const { full, ino } = this.#look(bytes);
    if (full || ino !== this.#open?.ino) this.#release();
    // Or a second process would set aside the file just begun, which would push out a full one.
    if (full) whileLocked(`${this.#path}.lock`, () => this.#look(bytes).full && this.#rotate());
    if (!this.#open) {
      fs.mkdirSync(dirname(this.#path), { recursive: true });
      const fd = fs.openSync(this.#path, 'a', 0o640);
      this.#open = { fd, ino: fs.fstatSync(fd).ino };
    }
    return this.#open.fd;
  }

  #look(bytes: number) {
    const stats = fs.statSync(this.#path, { throwIfNoEntry: false });
    const full = stats?.isFile() && stats.size > 0 && stats.size + bytes > this.#maxBytes;
    return { full, ino: stats?.ino };
  }

  /** The name is unique, so two processes that rotate together overwrite nothing. */
  #rotate(): void {
    this.#rotatedAt = Math.max(Date.now(), this.#rotatedAt + 1);
    const stamp = new Date(this.#rotatedAt).toISOString().replace(/[-:.]/g, '');
    try {
      fs.renameSync(this.#path, `${this.#path}.${stamp}-${process.pid}`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
    this.#prunedAt = 0;
  }

  #prune(): void {
    this.#prunedAt = Date.now();
    const [folder, own] = [dirname(this.#path), basename(this.#path)];
    try {
      const names = fs
        .readdirSync(folder)
        .filter((name) => name.startsWith(own) && STAMP.test(name.slice(own.length)));
      for (const [index, name] of names.sort().reverse().entries()) {
        const path = join(folder, name);
        const writtenAt = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
        if (index < this.#keep && Date.now() - writtenAt <= this.#maxAgeMs) continue;
        fs.rmSync(path, { force: true });
      }
    } catch (error) {
      process.stderr.write(`Cannot delete old log files: ${(error as Error).message}\n`);
    }
  }

  #release(): void {
    if (this.#open) fs.close(this.#open.fd, () => {});
    this.#open = undefined;
  }
}
