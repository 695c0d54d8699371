import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Upload } from 'tus-js-client';
import { onTestFinished } from 'vitest';
import { PRODUCTION } from './harness.ts';

/** The built package in a process of its own, whose app has `cwd` as its root. */
export async function spawnServer(cwd, { port = 0, url = '' } = {}) {
  const child = fork(new URL('fixtures/server.js', import.meta.url), [String(port)], {
    cwd,
    execArgv: [],
    env: { ...PRODUCTION, LOG_LEVEL: 'error', STORAGE_URL: url, TMPDIR: cwd },
  });
  const exit = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), exit);
  onTestFinished(kill);
  const failed = exit.then(() => Promise.reject(new Error('The server ended')));
  const [origin] = await Promise.race([once(child, 'message'), failed]);
  return { origin, kill };
}

/** Uploads with tus-js-client, and gives the upload's URL and the file's key. */
export function tusUpload(content, options) {
  return new Promise((resolve, onError) => {
    const onSuccess = ({ lastResponse }) =>
      resolve({ url: upload.url, key: decodeURI(lastResponse.getHeader('upload-key')) });
    const upload = new Upload(content, { retryDelays: [], onError, onSuccess, ...options });
    upload.start();
  });
}
