import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { BenchError } from './bench-error.ts';
import { pinned } from './cores.ts';

/** An empty Redis of the benchmark's own, which keeps nothing on disk. */
export async function startRedis(core?: number): Promise<{ url: string } & AsyncDisposable> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await probe[Symbol.asyncDispose]();

  const [program, ...args] = pinned(core, [
    'redis-server',
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--save',
    '',
  ]);
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = new Promise((resolve) => child.once('close', resolve));
  await new Promise<void>((resolve, reject) => {
    const fail = () =>
      reject(new BenchError('This workload needs redis-server, which did not start.'));
    child.once('error', fail).once('close', fail);
    child.stdout.on('data', (chunk) => /ready to accept/i.test(chunk) && resolve());
  });
  return {
    url: `redis://127.0.0.1:${port}`,
    async [Symbol.asyncDispose]() {
      child.kill();
      await closed;
    },
  };
}
