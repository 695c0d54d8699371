import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'chokidar';
import { type App, sourcePackagesOf } from '../project.ts';
import { isInside, pathFrom, shown } from '../text-file.ts';
import { onStop, SERVER_PROCESS } from './supervision.ts';

/** Editors and generators write several files in a burst. */
const QUIET_MS = 100;
/** Code in the making may be stuck in a loop, and so deaf to signals. */
const PATIENCE_MS = 3000;

const UNWATCHED =
  /(^|\/)(node_modules|\.(?!env(\.|$))[^/]+)(\/|$)|^(dist|data|logs|public|tests?|coverage|vendor)(\/|$)/;
const READ_AT_BOOT =
  /\.[cm]?[jt]sx?$|^\.env(\.[\w-]+)?$|^(package|tsconfig[^/]*|[^/]*routes[^/]*)\.json$|^(src|locales|routes)\/.*\.(json|ya?ml)$/;
const FILE_PAGE = /(^|\/)views\/(.+\/)?pages\/.*\.eta$/;

/**
 * `node --watch` sees only the files that were loaded, so it would miss a new page, and a missing
 * file's arrival.
 */
export async function dev(app: App): Promise<void> {
  let folders = sourcePackagesOf(app);
  let server: ChildProcess | undefined;
  let stopping = false;
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();

  const local = (path: string) => {
    const holders = folders.filter((folder) => isInside(folder, path));
    return pathFrom(holders.sort((a, b) => b.length - a.length)[0] ?? path, path);
  };
  const watcher = watch(folders, {
    ignoreInitial: true,
    ignored: (path) => UNWATCHED.test(local(path)),
  });

  function start(): void {
    try {
      const known = folders;
      folders = [...new Set([...known, ...sourcePackagesOf(app)])];
      watcher.add(folders.slice(known.length));
    } catch (error) {
      console.error((error as Error).message);
    }
    const child = fork(SERVER_PROCESS, [app.folder, app.root, 'src']);
    server = child;
    child.once('exit', () => {
      if (server !== child) return;
      server = undefined;
      if (!stopping) console.error('The app has stopped. It starts again when a file changes.');
    });
  }

  async function stop(): Promise<void> {
    const child = server;
    if (!child) return;
    server = undefined;
    const deadline = setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
    child.kill('SIGTERM');
    await once(child, 'exit');
    clearTimeout(deadline);
  }

  async function restart(path: string): Promise<void> {
    if (stopping) return;
    console.log(`Restarting for ${shown(path)}`);
    await stop();
    if (!stopping) start();
  }

  watcher.on('error', (error) => console.error(`Cannot watch: ${(error as Error).message}`));
  watcher.on('all', (event, path) => {
    const name = local(path);
    if (!READ_AT_BOOT.test(name) && (event === 'change' || !FILE_PAGE.test(name))) return;
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(() => restart(path))), QUIET_MS);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  onStop(() => {
    stopping = true;
    void Promise.all([watcher.close(), stop()]);
  });
  start();
}
