import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));

/** Options for `spawn`. PostgreSQL and PgBouncer refuse to run as root. */
export const unprivileged = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};

/** A temporary folder that such a program may write. */
export function programFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'maxiter-server-'));
  if (unprivileged.uid) chownSync(folder, unprivileged.uid, unprivileged.gid);
  return folder;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server and waits until it prints `ready`. Gives the function that stops it. */
export async function startProgram(program, args, { cwd, ready, signal }) {
  const child = spawn(program, args, { ...unprivileged, cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  const kill = () => child.kill(signal);
  process.on('exit', kill);
  const exited = once(child, 'close').finally(() => process.off('exit', kill));
  let printed = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', function read(chunk) {
      printed += chunk;
      if (!ready.test(printed)) return;
      child.stderr.off('data', read).resume();
      resolve();
    });
    exited.then(() => reject(new Error(`${program} did not start:\n${printed}`)), reject);
  });
  return async () => {
    kill();
    await exited;
  };
}

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });

/**
 * As `startProgram`, for a server that prints nothing when it is ready, and forks for its clients:
 * waits for its port, and stops the whole process group that it heads.
 */
export async function startListener(program, args, { port, ...options }) {
  // With a socket as its input, a server may take itself to be run by inetd.
  const stdio = ['ignore', 'pipe', 'pipe'];
  const child = spawn(program, args, { ...unprivileged, ...options, stdio, detached: true });
  let printed = '';
  for (const output of [child.stdout, child.stderr]) {
    output.on('data', (chunk) => (printed += chunk));
  }
  await once(child, 'spawn');
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const kill = () => isRunning() && process.kill(-child.pid, 'SIGKILL');
  process.on('exit', kill);
  const exited = once(child, 'exit').finally(() => process.off('exit', kill));
  for (let tries = 0; !(await isListening(port)); tries++) {
    if (tries === 2000) kill();
    if (!isRunning()) throw new Error(`${program} did not start:\n${printed}`);
    await setTimeout(10);
  }
  return async () => {
    kill();
    await exited;
  };
}
