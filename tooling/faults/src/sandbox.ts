import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';

/** A temporary folder, and the processes that run in it. Closing it leaves neither behind. */
export class Sandbox {
  readonly folder = mkdtempSync(join(tmpdir(), 'maxiter-faults-'));
  readonly #children = new Map<ChildProcess, NodeJS.Signals>();
  #closing: Promise<void> | undefined;

  constructor() {
    // Under root, PostgreSQL runs as another user, who has to reach its folder in here.
    chmodSync(this.folder, 0o711);
  }

  /** Its output goes to the log `name`. `stopWith` is the signal that ends it at the close. */
  spawn(
    name: string,
    [program, ...args]: [string, ...string[]],
    { stopWith = 'SIGKILL', ...options }: SpawnOptions & { stopWith?: NodeJS.Signals } = {},
  ): ChildProcess {
    if (this.#closing) throw new Error('The run has been stopped.');
    const log = openSync(this.#logFile(name), 'a', 0o600);
    const child = spawn(program, args, {
      cwd: this.folder,
      stdio: ['ignore', log, log],
      ...options,
    });
    closeSync(log);
    // The reason comes as an event, which would end this process if nothing listened.
    child.on('error', () => {});
    if (!child.pid) throw new Error(`${program} cannot be started. Is it installed?`);
    this.#children.set(child, stopWith);
    child.once('exit', () => this.#children.delete(child));
    return child;
  }

  log(name: string): string {
    return readFileSync(this.#logFile(name), 'utf8');
  }

  /** Waits until `isReady`, and fails with the end of the log if the process ends first. */
  async ready(name: string, child: ChildProcess, isReady: () => Promise<boolean> | boolean) {
    await until(60_000, async () => hasEnded(child) || (await isReady()));
    if (hasEnded(child) || !(await isReady())) {
      throw new Error(`${name} did not start:\n${this.log(name).slice(-2000)}`);
    }
  }

  close(): Promise<void> {
    return (this.#closing ??= Promise.all(
      [...this.#children].map(([child, signal]) => stop(child, signal)),
    ).then(() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })));
  }

  #logFile(name: string): string {
    return join(this.folder, `${name.replaceAll(' ', '-')}.log`);
  }
}

export const hasEnded = (child: ChildProcess) =>
  child.exitCode !== null || child.signalCode !== null;

/** Sends the signal and waits for the end, which is forced after 15 seconds. */
export async function stop(child: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  if (hasEnded(child)) return;
  const force = setTimeout(() => child.kill('SIGKILL'), 15_000);
  child.kill(signal);
  await once(child, 'exit');
  clearTimeout(force);
}

/** Whether the condition came true in time. */
export async function until(timeoutMs: number, condition: () => Promise<boolean> | boolean) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(100)) {
    if (await condition()) return true;
  }
  return false;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
