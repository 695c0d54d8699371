import { type ChildProcess, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, HOST, type Sandbox, stop } from '../sandbox.ts';
import { type Database, linesOf, makeDataFolder, type Server } from './database.ts';

const outputOf = (program: string, ...args: string[]) =>
  spawnSync(program, args, { encoding: 'utf8' }).stdout?.trim() ?? '';

function findPrograms(): string {
  const folders = [outputOf('pg_config', '--bindir'), ...globSync('/usr/lib/postgresql/*/bin')];
  const found = folders.find((folder) => folder && existsSync(join(folder, 'initdb')));
  if (!found) throw new Error('There is no initdb. Install the PostgreSQL server.');
  return found;
}

export class Postgres implements Database {
  readonly server: Server = this;
  readonly #programs = findPrograms();
  readonly #sandbox: Sandbox;
  readonly #data: string;
  #owner = {};
  #port = 0;
  #process: ChildProcess | undefined;

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
    this.#data = join(sandbox.folder, 'postgres');
  }

  get url(): string {
    return `postgres://faults@${HOST}:${this.#port}/postgres`;
  }

  async create(): Promise<void> {
    this.#owner = makeDataFolder(this.#data, 'postgres');
    const initdb = this.#spawn(
      'initdb',
      '--username=faults --auth=trust --no-locale -E UTF8 --no-sync',
    );
    const [code] = await once(initdb, 'exit');
    if (code !== 0) throw new Error(`initdb failed:\n${this.#sandbox.log('initdb')}`);
    this.#port = await freePort();
    await this.start();
  }

  async start(): Promise<void> {
    this.#process = this.#spawn(
      'postgres',
      `-h ${HOST} -p ${this.#port} --unix_socket_directories=`,
    );
    await this.#sandbox.ready('postgres', this.#process, () =>
      this.column('select 1').then(Boolean, () => false),
    );
  }

  /** Kills every backend too, so that none finishes its transaction. */
  async kill(): Promise<void> {
    const server = this.#process!;
    // Stopped, it neither forks nor reaps, so the list stays true.
    server.kill('SIGSTOP');
    const backends = outputOf('pgrep', '-P', String(server.pid)).match(/\d+/g) ?? [];
    for (const pid of backends) process.kill(Number(pid), 'SIGKILL');
    await stop(server, 'SIGKILL');
  }

  column(query: string): Promise<string[]> {
    return linesOf(join(this.#programs, 'psql'), ['--no-psqlrc', '-Atc', query, this.url]);
  }

  #spawn(program: string, flags: string): ChildProcess {
    return this.#sandbox.spawn(
      program,
      [join(this.#programs, program), '-D', this.#data, ...flags.split(' ')],
      { ...this.#owner, stopWith: 'SIGQUIT' },
    );
  }
}
