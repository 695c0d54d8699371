import type { ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hasEnded, HOST, type Sandbox, stop } from '../sandbox.ts';

const MAIN = fileURLToPath(new URL('../../../../apps/site/dist/main.js', import.meta.url));

/** The example site as it was built: a web process if it has a port, and otherwise a worker. */
export class SiteProcess {
  readonly name: string;
  readonly port: number | undefined;
  readonly #sandbox: Sandbox;
  readonly #env: Record<string, string>;
  #process: ChildProcess | undefined;
  #starts = 0;

  constructor(sandbox: Sandbox, name: string, env: Record<string, string>, port?: number) {
    this.#sandbox = sandbox;
    this.#env = port ? { ...env, HOST, PORT: String(port) } : env;
    this.name = name;
    this.port = port;
  }

  async start(): Promise<void> {
    const log = `${this.name} start ${++this.#starts}`;
    const command = this.port ? [] : ['queue', 'work'];
    this.#process = this.#sandbox.spawn(log, [process.execPath, MAIN, ...command], {
      env: this.#env,
    });
    await this.#sandbox.ready(log, this.#process, () =>
      this.port ? this.isReady() : this.#sandbox.log(log).includes('Worker started'),
    );
  }

  isReady(): Promise<boolean> {
    return fetch(`http://${HOST}:${this.port}/readyz`).then(
      ({ ok }) => ok,
      () => false,
    );
  }

  async kill(): Promise<void> {
    await this.stop('SIGKILL');
  }

  /** Gives the exit code, or null if the signal ended it. */
  async stop(signal: NodeJS.Signals): Promise<number | null> {
    if (hasEnded(this.#process!)) {
      const log = this.#sandbox.log(`${this.name} start ${this.#starts}`);
      throw new Error(`${this.name} ended by itself:\n${log.slice(-2000)}`);
    }
    await stop(this.#process!, signal);
    return this.#process!.exitCode;
  }
}
