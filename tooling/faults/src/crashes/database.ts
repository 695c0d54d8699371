import { execFile, execFileSync } from 'node:child_process';
import { chownSync, mkdirSync } from 'node:fs';
import { promisify } from 'node:util';

export interface Server {
  start(): Promise<void>;
  kill(): Promise<void>;
}

/** A database of the run's own, with the default durability. */
export interface Database {
  readonly url: string;
  /** What can be killed. SQLite has none: it dies with each process of the site. */
  readonly server?: Server;
  create(): Promise<void>;
  /** Asks with the database's own client, so that the answer owes nothing to the code under test. */
  column(query: string): Promise<string[]>;
}

export async function linesOf(program: string, args: string[]): Promise<string[]> {
  const options = { maxBuffer: Infinity, timeout: 20_000 };
  return (await promisify(execFile)(program, args, options)).stdout.split('\n').filter(Boolean);
}

/** Servers refuse to run as root. Gives who must run this one, if not the present user. */
export function makeDataFolder(folder: string, user: string): { uid?: number; gid?: number } {
  mkdirSync(folder, 0o700);
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string) => Number(execFileSync('id', [flag, user], { encoding: 'utf8' }));
  const [uid, gid] = [id('-u'), id('-g')];
  chownSync(folder, uid, gid);
  return { uid, gid };
}
