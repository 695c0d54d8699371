import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Sandbox } from '../sandbox.ts';

/** The only limit that the probe changes, since the default would take five minutes to see. */
export const RECEIVE_TIMEOUT_MS = 2000;

export interface Probe {
  origin: string;
  /** The heap and buffers after a full collection, and how many downloads are open. */
  measure(): Promise<{ bytes: number; downloads: number }>;
}

/** Starts a small app in production mode, in a process that reports on its own memory. */
export async function startProbe(sandbox: Sandbox): Promise<Probe> {
  const main = fileURLToPath(new URL('app.js', import.meta.url));
  const child = sandbox.spawn('probe', [process.execPath, '--expose-gc', main], {
    env: { NODE_ENV: 'production' },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const next = async () =>
    (await once(child, 'message', { signal: AbortSignal.timeout(30_000) }))[0];
  return {
    origin: await next(),
    measure() {
      child.send('measure');
      return next();
    },
  };
}
