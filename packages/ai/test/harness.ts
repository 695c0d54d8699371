import { once } from 'node:events';
import { createServer } from 'node:http';
import { createApp } from '@maxiter/core';
import { onTestFinished } from 'vitest';
import { Ai, ai } from '../src/index.ts';
import { anthropic, endpoints, ollama, openai } from './protocols.ts';

export const KEY = 'sk-hunter2';
export const IDS = { openai: 'gpt-4.1', anthropic: 'claude-sonnet-4-5', ollama: 'llama3.2:3b' };
const PROTOCOLS = { openai, anthropic, ollama };

/**
 * A provider on loopback. `turns` are its next answers: one of protocols.ts, `{ status, code, message }`
 * or `{ hang }`, or a function of the request that gives one. A stream awaits `midway` after its first word.
 */
export async function provider(type) {
  const protocol = PROTOCOLS[type];
  const [seen, turns] = [[], []];
  const server = createServer(async (req, res) => {
    const raw = String(Buffer.concat(await req.toArray()));
    const { headers } = req;
    const body = raw && headers['content-type']?.includes('json') ? JSON.parse(raw) : {};
    const entry = { route: `${req.method} ${req.url}`, headers, body, raw, at: performance.now() };
    seen.push(entry);
    res.on('close', () => (entry.closed = true));
    const json = (status, value, more) =>
      res
        .writeHead(status, { 'content-type': 'application/json', ...more })
        .end(JSON.stringify(value));

    const key = protocol.keyOf(headers);
    if (type !== 'ollama' && key !== KEY) {
      return json(401, protocol.error('invalid_api_key', `Incorrect API key provided: ${key}`));
    }
    const next = turns.shift() ?? { text: 'Hello there' };
    const turn = typeof next === 'function' ? next(entry) : next;
    if (turn.hang) return;
    if (turn.status)
      return json(
        turn.status,
        protocol.error(turn.code ?? 'fault', turn.message ?? 'No'),
        turn.headers,
      );
    if (req.url !== protocol.path) {
      const answer = endpoints[entry.route]?.(body);
      if (Buffer.isBuffer(answer))
        return res.writeHead(200, { 'content-type': 'audio/wav' }).end(answer);
      return answer ? json(200, answer) : json(404, protocol.error('not_found', 'No such path'));
    }
    if (!body.stream) return json(200, protocol.whole(turn, body.model));

    res.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = ({ event, data }) =>
      res.write(
        `${event ? `event: ${event}\n` : ''}data: ${typeof data === 'string' ? data : JSON.stringify(data)}\n\n`,
      );
    let { midway } = turn;
    for (const event of protocol.events(turn, body.model, body)) {
      send(event);
      if (!midway || !JSON.stringify(event).includes(turn.text.split(' ')[0])) continue;
      await midway({
        fail: (message) => send(protocol.streamError(message)) && res.end(),
        drop: () => res.destroy(),
        end: () => res.end(),
      });
      if (res.writableEnded || res.destroyed) return;
      midway = undefined;
    }
    res.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, server, seen, turns, stop };
}

/** An app whose default language model, `chat`, is at a provider on loopback. */
export async function boot(type, { config = {}, env = {}, modules = [], ...definition } = {}) {
  const server = await provider(type);
  const logs = [];
  const mount = ai({
    config: {
      live: true,
      retryDelayMs: 1,
      ...config,
      providers: { [type]: { baseUrl: server.url }, ...config.providers },
      models: { chat: `${type}:${IDS[type]}`, ...config.models },
      defaults: { language: 'chat', ...config.defaults },
    },
  });
  const destination = { write: (line) => logs.push(JSON.parse(line)) };
  const app = await createApp(
    { ...definition, modules: [mount, ...modules] },
    {
      env: {
        OPENAI_API_KEY: KEY,
        ANTHROPIC_API_KEY: KEY,
        OLLAMA_API_KEY: '',
        no_proxy: '*',
        ...env,
      },
      log: { level: 'debug', format: 'json', destination },
    },
  );
  onTestFinished(() => app.close());
  return {
    ...server,
    app,
    logs,
    ai: app.resolve(Ai),
    usage: () => logs.filter(({ msg }) => msg.startsWith('AI call')),
    listen: () => app.listen({ port: 0, host: '127.0.0.1' }),
  };
}

export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
export const patiently = { timeout: 20_000, interval: 10 };
