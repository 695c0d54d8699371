import { spawnSync } from 'node:child_process';

export interface Cores {
  server: number;
  load: number;
}

export type Command = readonly [program: string, ...args: string[]];

/** Two of the cores that this process may use, if it has two and `taskset` is there. */
export function findCores(): Cores | undefined {
  const { status, stdout } = spawnSync('taskset', ['-cp', String(process.pid)], {
    encoding: 'utf8',
  });
  if (status !== 0) return undefined;
  const allowed = stdout.slice(stdout.lastIndexOf(':')).match(/\d+/g)?.map(Number) ?? [];
  // The first and the last are the least likely to be two threads of one core.
  return allowed.length > 1 ? { server: allowed.at(-1)!, load: allowed[0]! } : undefined;
}

export function pinned(core: number | undefined, command: Command): Command {
  return core === undefined ? command : ['taskset', '-c', String(core), ...command];
}
