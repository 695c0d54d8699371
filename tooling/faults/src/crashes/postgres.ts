import { type ChildProcess, execFile, execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, globSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, HOST, type Sandbox, stop } from '../sandbox.ts';

const outputOf = (program: string, ...args: string[]) =>
  spawnSync(program, args, { encoding: 'utf8' }).stdout?.trim() ?? '';

function findPrograms(): string {
  const folders = [outputOf('pg_config', '--bindir'), ...globSync('/usr/lib/postgresql/*/bin')];
  const found = folders.find((folder) => folder && existsSync(join(folder, 'initdb')));
  if (!found) throw new Error('There is no initdb. Install the PostgreSQL server.');
  return found;
}

/** PostgreSQL refuses to run as root. */
function findOwner(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** A server of the run's own, with the default durability. */
export class Postgres {
  readonly #programs = findPrograms();
  readonly #owner = findOwner();
  readonly #sandbox: Sandbox;
  readonly #data: string;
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
    mkdirSync(this.#data, 0o700);
    if (this.#owner) chownSync(this.#data, this.#owner.uid, this.#owner.gid);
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

  /** Asks with psql, so that the answer owes nothing to the code under test. */
  async column(query: string): Promise<string[]> {
    const { stdout } = await promisify(execFile)(
      join(this.#programs, 'psql'),
      ['--no-psqlrc', '-Atc', query, this.url],
      { maxBuffer: Infinity, timeout: 20_000 },
    );
    return stdout.split('\n').filter(Boolean);
  }

  #spawn(program: string, flags: string): ChildProcess {
    return this.#sandbox.spawn(
      program,
      [join(this.#programs, program), '-D', this.#data, ...flags.split(' ')],
      { ...this.#owner, stopWith: 'SIGQUIT' },
    );
  }
}
