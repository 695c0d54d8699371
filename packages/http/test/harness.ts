import { once } from 'node:events';
import { createServer } from 'node:http';
import { createApp } from '@maxiter/core';
import { onTestFinished } from 'vitest';
import { HttpClient, http } from '../src/index.ts';

/** A server on loopback. `answer` gets each request once its body is in, unless `early` is set. */
export async function serve(answer = (res) => res.end('ok'), { early = false } = {}) {
  const seen = [];
  const server = createServer(async (req, res) => {
    const { method, url, headers } = req;
    const entry = { method, url, headers, at: performance.now(), closed: false };
    res.on('close', () => (entry.closed = true));
    if (!early) entry.body = String(Buffer.concat(await req.toArray().catch(() => [])));
    answer(res, req, seen.push(entry));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, seen, stop };
}

const NO_PROXIES = Object.fromEntries(
  ['http', 'https', 'all', 'no'].flatMap((name) => [
    [`${name}_proxy`, ''],
    [`${name.toUpperCase()}_PROXY`, ''],
  ]),
);

export async function start(definition, env = {}) {
  const logs = [];
  const destination = { write: (line) => logs.push(JSON.parse(line)) };
  const app = await createApp(definition, {
    env: { ...NO_PROXIES, ...env },
    log: { level: 'debug', format: 'json', destination },
  });
  onTestFinished(() => app.close());
  return { app, logs };
}

/** An app with one live client, `api`, and the routes that a test gives it. */
export async function boot(config, routes, env) {
  const { app, logs } = await start(
    {
      modules: [http({ as: 'api', config: { live: true, retryDelayMs: 1, ...config } })],
      routes: (r) => routes?.(r, () => client),
    },
    env,
  );
  const client = app.resolve(HttpClient);
  return { app, logs, client, listen: () => app.listen({ port: 0, host: '127.0.0.1' }) };
}

export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
export const patiently = { timeout: 20_000, interval: 10 };
