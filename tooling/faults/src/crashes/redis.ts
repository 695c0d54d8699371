import type { ChildProcess } from 'node:child_process';
import { freePort, HOST, type Sandbox, stop } from '../sandbox.ts';

const DURABLE = '--appendonly yes --appendfsync always --maxmemory-policy noeviction'.split(' ');

/** A server of the run's own, which writes each command to disk before it answers. */
export class Redis {
  readonly #sandbox: Sandbox;
  #port = 0;
  #starts = 0;
  #process: ChildProcess | undefined;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  get url(): string {
    return `redis://${HOST}:${this.#port}`;
  }

  async start(): Promise<void> {
    this.#port ||= await freePort();
    const name = `redis ${++this.#starts}`;
    const address = ['--bind', HOST, '--port', String(this.#port)];
    this.#process = this.#sandbox.spawn(name, ['redis-server', ...address, ...DURABLE]);
    await this.#sandbox.ready(name, this.#process, () =>
      /ready to accept connections/i.test(this.#sandbox.log(name)),
    );
  }

  kill(): Promise<void> {
    return stop(this.#process!, 'SIGKILL');
  }
}
