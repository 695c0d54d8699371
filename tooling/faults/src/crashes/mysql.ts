import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePort, HOST, type Sandbox, stop } from '../sandbox.ts';
import { type Database, linesOf, makeDataFolder, type Server } from './database.ts';

/** MariaDB, which reads none of the machine's option files. */
export class Mysql implements Database {
  readonly server: Server = this;
  readonly #sandbox: Sandbox;
  readonly #data: string;
  #owner = {};
  #port = 0;
  #process: ChildProcess | undefined;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
    this.#data = join(sandbox.folder, 'mysql');
  }

  get url(): string {
    return `mysql://root@${HOST}:${this.#port}/faults`;
  }

  async create(): Promise<void> {
    this.#owner = makeDataFolder(this.#data, 'mysql');
    const name = 'mariadb-install-db';
    const [code] = await once(
      this.#spawn(name, '--auth-root-authentication-method=normal'),
      'exit',
    );
    if (code !== 0) throw new Error(`${name} failed:\n${this.#sandbox.log(name)}`);
    this.#port = await freePort();
    await this.start();
    await this.#ask('create database faults');
  }

  async start(): Promise<void> {
    const address = [
      `--bind-address=${HOST}`,
      `--port=${this.#port}`,
      `--socket=${join(this.#data, 'socket')}`,
    ];
    this.#process = this.#spawn('mariadbd', ...address);
    await this.#sandbox.ready('mariadbd', this.#process, () =>
      this.#ask('select 1').then(Boolean, () => false),
    );
  }

  kill(): Promise<void> {
    return stop(this.#process!, 'SIGKILL');
  }

  column(query: string): Promise<string[]> {
    return this.#ask(`use faults; ${query}`);
  }

  #ask(query: string): Promise<string[]> {
    const address = [`--host=${HOST}`, `--port=${this.#port}`, '--user=root'];
    return linesOf('mariadb', ['--no-defaults', ...address, '-NBe', query]);
  }

  #spawn(program: string, ...flags: string[]): ChildProcess {
    // A starting server deletes the temporary tables that it finds, also those of another.
    const folders = [`--datadir=${this.#data}`, `--tmpdir=${this.#data}`];
    return this.#sandbox.spawn(program, [program, '--no-defaults', ...folders, ...flags], {
      ...this.#owner,
      env: { PATH: `${process.env.PATH}:/usr/sbin` },
    });
  }
}
