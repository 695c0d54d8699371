import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import type { Row, Sink } from './drivers/driver.ts';
import { limitError, messageOf } from './errors.ts';

const MEMORY_BYTES = 8 * 2 ** 20;

// A stream that is dropped halfway never reaches its `finally`.
const abandoned = new FinalizationRegistry<number>((file) => closeSync(file));

/**
 * Takes a result as fast as the database sends it, and keeps what does not fit in memory in a file.
 * The connection is then free again while the rows are used, however long that takes.
 */
export class Spool {
  #held: Buffer[] = [];
  #heldBytes = 0;
  #file: number | undefined;
  readonly #sizes: number[] = [];
  #written = 0;

  /** It writes at once, which is what keeps the database from sending faster than the disk takes it. */
  readonly add: Sink = (rows) => {
    const bytes = serialize(rows);
    if (this.#file === undefined && this.#heldBytes + bytes.length <= MEMORY_BYTES) {
      this.#heldBytes += bytes.length;
      this.#held.push(bytes);
      return;
    }
    try {
      this.#file ??= this.#open();
      for (let done = 0; done < bytes.length;) {
        done += writeSync(this.#file, bytes, done, bytes.length - done, this.#written + done);
      }
    } catch (error) {
      throw limitError(
        `A stream's rows cannot be kept in ${tmpdir()}: ${messageOf(error)}. Set TMPDIR to a folder with room for them.`,
      );
    }
    this.#written += bytes.length;
    this.#sizes.push(bytes.length);
  };

  async *batches(): AsyncGenerator<Row[]> {
    for (let bytes; (bytes = this.#held.shift());) yield deserialize(bytes);
    let position = 0;
    for (const size of this.#sizes) {
      await turn();
      const bytes = Buffer.allocUnsafeSlow(size);
      for (let done = 0; done < size;)
        done += readSync(this.#file!, bytes, done, size - done, position + done);
      position += size;
      yield deserialize(bytes);
    }
  }

  close(): void {
    this.#held = [];
    if (this.#file === undefined) return;
    abandoned.unregister(this);
    closeSync(this.#file);
  }

  /** Without a name, the file is out of everyone's reach and goes with the process. */
  #open(): number {
    const path = join(tmpdir(), `maxiter-stream-${randomUUID()}`);
    const file = openSync(path, 'wx+', 0o600);
    abandoned.register(this, file, this);
    unlinkSync(path);
    return file;
  }
}
