import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BenchError } from './bench-error.ts';

export const PEERS = join(import.meta.dirname, '../peers');

/** Installs the peers if their lockfile is new to this checkout, and builds them. */
export function preparePeers(progress: (text: string) => void): void {
  const wanted = hash('sha256', readFileSync(join(PEERS, 'package-lock.json')));
  const stamp = join(PEERS, 'node_modules/.installed-lockfile');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    progress('installing');
    npm('ci', '--no-audit', '--no-fund');
    writeFileSync(stamp, wanted);
  }
  progress('building');
  npm('run', 'build');
}

function npm(...args: string[]): void {
  const { status, error, stdout, stderr } = spawnSync('npm', args, {
    cwd: PEERS,
    encoding: 'utf8',
  });
  if (status === 0) return;
  const reason = error?.message ?? stdout + stderr;
  throw new BenchError(`\`npm ${args.join(' ')}\` failed in ${PEERS}:\n${reason}`);
}
