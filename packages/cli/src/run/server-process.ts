// The entry point of a server that `dev` or `start --workers` watches over.
import cluster from 'node:cluster';
import { CliError } from '../cli-error.ts';
import type { Code } from './load-app.ts';
import { runMain } from './run-command.ts';

const [folder = '', root = '', code] = process.argv.slice(2);

// The channel to the parent must not keep a closed app alive.
const release = () => process.channel?.unref();
if (!cluster.isWorker) {
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  release();
}

try {
  await runMain({ folder, root }, code as Code, []);
} catch (error) {
  console.error(error instanceof CliError ? `[${error.code}] ${error.message}` : error);
  process.exit(1);
}
if (process.exitCode) release();
else if (cluster.isWorker) process.once('SIGTERM', release).once('SIGINT', release);
