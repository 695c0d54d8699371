import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, programFolder, startProgram } from '@maxiter/presets/programs';
import { onTestFinished } from 'vitest';

/** A real proxy on loopback, for the running test. `asked` gives the request lines that it got. */
export async function tinyproxy(...settings) {
  const [cwd, port] = [programFolder(), await freePort()];
  const lines = [`Port ${port}`, 'Listen 127.0.0.1', 'LogLevel Info', ...settings];
  writeFileSync(join(cwd, 'conf'), `${lines.join('\n')}\n`);
  // It logs to standard output. The wait reads standard error, and a test the file.
  const script = 'exec "$0" -d -c conf > >(tee log >&2)';
  const stop = await startProgram('bash', ['-c', script, process.env.TEST_TINYPROXY], {
    cwd,
    ready: /Accepting connections/,
    signal: 'SIGKILL',
  });
  onTestFinished(async () => {
    await stop();
    rmSync(cwd, { recursive: true });
  });
  const asked = () =>
    readFileSync(join(cwd, 'log'), 'utf8').match(/(?<=\): )\w+ \S+(?= HTTP)/g) ?? [];
  return { at: `127.0.0.1:${port}`, asked };
}
