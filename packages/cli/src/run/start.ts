import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { CliError, usageError } from '../cli-error.ts';
import type { App } from '../project.ts';
import { shown } from '../text-file.ts';
import { fileOf } from './load-app.ts';
import { runMain } from './run-command.ts';

export async function start(app: App, words: string[], workers?: number | 'auto'): Promise<void> {
  if (workers && words.length > 0) throw usageError('--workers is for serving, not for a command.');
  const built = fileOf(app, 'dist', existsSync(fileOf(app, 'src', 'main')) ? 'main' : 'app');
  if (!existsSync(built)) {
    throw new CliError('MX_NOT_BUILT', `There is no ${shown(built)}. Run "maxiter build" first.`);
  }
  if (!workers) return runMain(app, 'dist', words);
  const { serveFromWorkers } = await import('./workers.ts');
  serveFromWorkers(app, workers === 'auto' ? availableParallelism() : workers);
}
