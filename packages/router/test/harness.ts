import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createServer } from '../src/index.ts';

export function folder() {
  const path = mkdtempSync(join(tmpdir(), 'maxiter-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Serves on a real socket until the test ends. A function stands for `{ routes }`. */
export async function serve(given, more = {}) {
  const logs = [];
  const log = (fields, message) => logs.push({ ...fields, message });
  const options = typeof given === 'function' ? { routes: given, ...more } : given;
  const server = await createServer({ logger: { warn: log, error: log }, ...options });
  const origin = await server.listen({ port: 0, host: '127.0.0.1' });
  onTestFinished(() => {
    server.server.closeAllConnections();
    return server.close();
  });
  const ask = (path, init = {}) => fetch(origin + path, { redirect: 'manual', ...init });
  const open = () => connect(Number(new URL(origin).port), '127.0.0.1');
  return {
    server,
    origin,
    logs,
    ask,
    open,
    text: async (path, init) => (await ask(path, init)).text(),
    json: async (path, init) => (await ask(path, init)).json(),
    status: async (path, init) => (await ask(path, init)).status,
    /** For what fetch would tidy up or forbid. Gives the whole response as text. */
    async raw(line, headers = {}, body = '') {
      const all = { host: 'localhost', connection: 'close', ...headers };
      const socket = open();
      const head = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.write(`${line} HTTP/1.1\r\n${head.join('')}\r\n${body}`);
      return Buffer.concat(await socket.toArray()).toString();
    },
  };
}

export const posting = (type, body, headers = {}) => ({
  method: 'POST',
  headers: { 'content-type': type, ...headers },
  body,
});
export const asJson = (body) =>
  posting('application/json', typeof body === 'string' ? body : JSON.stringify(body));
export const asForm = (body, headers) =>
  posting('application/x-www-form-urlencoded', body, headers);
export function asMultipart(entries, headers = {}) {
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return { method: 'POST', headers, body };
}
