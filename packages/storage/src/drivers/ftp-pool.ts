import { posix } from 'node:path';
import { Client } from 'basic-ftp';
import type { FtpPlace } from '../disk-url.ts';
import { Slots } from '../slots.ts';

/** Well under the time after which servers hang up on their own. */
const IDLE_MS = 10_000;

export interface Connection {
  client: Client;
  /** The absolute path on the server. */
  at(path: string): string;
}

/** An FTP connection does one thing at a time, so each task borrows one. */
export class FtpPool {
  readonly #place: FtpPlace;
  readonly #timeoutMs: number;
  readonly #slots: Slots;
  readonly #open = new Set<Client>();
  readonly #idle = new Map<Connection, NodeJS.Timeout>();

  constructor(place: FtpPlace, timeoutMs: number) {
    this.#place = place;
    this.#timeoutMs = timeoutMs;
    this.#slots = new Slots(place.connections);
  }

  use<T>(task: (connection: Connection) => Promise<T>): Promise<T> {
    return this.#slots.run(async () => {
      const connection = this.#takeIdle() ?? (await this.#connect());
      try {
        const result = await task(connection);
        const retire = () => this.#idle.delete(connection) && this.#drop(connection.client);
        this.#idle.set(connection, setTimeout(retire, IDLE_MS).unref());
        return result;
      } catch (error) {
        // A reply to the failed command may still be on its way.
        this.#drop(connection.client);
        throw error;
      }
    }, this.#timeoutMs);
  }

  close(): void {
    for (const client of this.#open) this.#drop(client);
  }

  #takeIdle(): Connection | undefined {
    for (const [connection, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(connection);
      if (!connection.client.closed) return connection;
      this.#drop(connection.client);
    }
    return undefined;
  }

  async #connect(): Promise<Connection> {
    const { host, port, user, password, secure, ca, folder } = this.#place;
    // Data goes to the host of the control connection, whatever address the server names.
    const client = new Client(this.#timeoutMs, { allowSeparateTransferHost: false });
    this.#open.add(client);
    try {
      await client.access({ host, port, user, password, secure, secureOptions: { host, ca } });
      const root = posix.resolve('/', await client.pwd(), folder);
      return { client, at: (path) => posix.join(root, path) };
    } catch (error) {
      this.#drop(client);
      throw error;
    }
  }

  #drop(client: Client): void {
    this.#open.delete(client);
    client.close();
  }
}
