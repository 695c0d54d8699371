import { inspect } from 'node:util';
import { anthropic } from '@ai-sdk/anthropic';
import { openai } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { Instance, NotFoundError } from '@maxiter/core';
import {
  embedMany,
  generateImage,
  generateSpeech,
  generateText,
  Output,
  streamText,
  transcribe,
} from 'ai';
import { Ollama } from 'ollama';
import OpenAI from 'openai';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { AiError, textResponse } from '../src/index.ts';
import { boot, failure, IDS, KEY, patiently } from './harness.ts';
import { PNG, WAV } from './protocols.ts';

const PROMPT = 'my private question';
const ask = (ai, options) => generateText({ model: ai.language(), prompt: PROMPT, ...options });

/** An app that answers from the model at `/`, and as a stream at `/stream`. */
async function site(type) {
  const made = await boot(type, {
    routes(r) {
      r.get('/', async () => (await ask(made.ai)).text);
      r.get('/stream', () =>
        textResponse(streamText({ model: made.ai.language(), prompt: PROMPT, onError() {} })),
      );
    },
  });
  return { ...made, origin: await made.listen() };
}
const readerOf = ({ body }) => body.pipeThrough(new TextDecoderStream()).getReader();

describe.each(['openai', 'anthropic', 'ollama'])('%s', (type) => {
  it('holds a chat with an image in it', async () => {
    const { ai, seen } = await boot(type);
    const { text } = await generateText({
      model: ai.language(),
      instructions: 'Be brief',
      messages: [
        { role: 'user', content: 'First' },
        { role: 'assistant', content: 'Second' },
        { role: 'user', content: [{ type: 'file', mediaType: 'image/png', data: PNG }] },
      ],
    });
    expect(text).toBe('Hello there');
    expect(seen[0].body.model).toBe(IDS[type]);
    expect(seen[0].raw).toMatch(/Be brief.*First.*Second/);
    expect(seen[0].raw).toContain(PNG.toString('base64'));
  });

  it('gives structured output', async () => {
    const { ai, seen, turns } = await boot(type);
    turns.push({ text: '{"stars":4}' });
    const output = Output.object({ schema: z.object({ stars: z.number() }) });
    expect((await ask(ai, { output })).output).toEqual({ stars: 4 });
    expect(seen[0].raw).toContain('"stars":{"type":"number"}');
  });

  it('streams from an action word by word, and logs usage and nothing said', async () => {
    const { origin, turns, logs, usage } = await site(type);
    const read = Promise.withResolvers();
    turns.push({ text: 'Héllo world', midway: () => read.promise });
    const response = await fetch(`${origin}/stream`);
    expect(response.headers.get('content-type')).toBe('text/plain; charset=utf-8');
    const reader = readerOf(response);
    expect((await reader.read()).value).toBe('Héllo ');
    read.resolve();
    expect((await reader.read()).value).toBe('world');
    expect((await reader.read()).done).toBe(true);
    await fetch(origin);

    const ids = logs.filter(({ http }) => http).map(({ requestId }) => requestId);
    const entry = { model: 'chat', provider: type, modelId: IDS[type], finishReason: 'stop' };
    expect(usage()).toMatchObject([
      { ...entry, msg: 'AI call done', usage: { input: 11, output: 7 }, requestId: ids[0] },
      { ...entry, msg: 'AI call done', usage: { input: 11, output: 7 } },
    ]);
    expect(JSON.stringify(logs)).not.toMatch(/private|hunter2|world|Hello/);
  });

  it.each(['/', '/stream'])('answers %s with 500 if the provider refuses', async (path) => {
    const { origin, turns, logs } = await site(type);
    turns.push({ status: 400, code: 'too_long', message: `Cannot take "${PROMPT}" with ${KEY}` });
    expect((await fetch(origin + path)).status).toBe(500);
    expect(JSON.stringify(logs)).toMatch(/MX_AI_REJECTED.*too_long/);
    expect(JSON.stringify(logs)).not.toMatch(/private|hunter2/);
  });

  it.each(['fail', 'drop', 'end'])('breaks a stream off at a %s midway', async (how) => {
    const { origin, turns, logs, usage } = await site(type);
    const read = Promise.withResolvers();
    const midway = (stream) => read.promise.then(() => stream[how](PROMPT));
    turns.push({ text: 'Half done', midway });
    const reader = readerOf(await fetch(`${origin}/stream`));
    expect((await reader.read()).value).toBe('Half ');
    read.resolve();
    await expect(reader.read()).rejects.toThrow('terminated');
    expect(usage()).toMatchObject([{ msg: 'AI call failed', code: 'MX_AI_FAILED' }]);
    expect(JSON.stringify(logs)).not.toContain('private');
  });

  it.each([
    ['/', { hang: true }],
    ['/stream', { hang: true }],
    ['/stream', { text: 'Never ends', midway: () => new Promise(() => {}) }],
  ])('hangs up on the provider when the client leaves %s (%#)', async (path, turn) => {
    const { origin, turns, seen, usage } = await site(type);
    turns.push(turn);
    const leave = new AbortController();
    const response = fetch(origin + path, { signal: leave.signal }).catch(() => {});
    await vi.waitFor(() => expect(seen).toHaveLength(1), patiently);
    if (turn.midway) await response;
    leave.abort();
    await vi.waitFor(() => {
      expect(seen).toMatchObject([{ closed: true }]);
      expect(usage()).toMatchObject([{ msg: 'AI call aborted', requestId: expect.any(String) }]);
    }, patiently);
  });

  it.each([
    [401, 'MX_AI_KEY', 1],
    [404, 'MX_AI_REJECTED', 1],
    [429, 'MX_AI_RATE_LIMIT', 3],
    [529, 'MX_AI_FAILED', 3],
  ])('turns %i into %s after %i attempts', async (status, code, attempts) => {
    const { ai, turns, seen } = await boot(type);
    turns.push(...Array.from({ length: 9 }, () => ({ status, message: PROMPT })));
    const error = await failure(ask(ai));
    expect(error).toBeInstanceOf(AiError);
    expect(error).toMatchObject({ code, status, retryable: attempts > 1, detail: PROMPT });
    expect(inspect(error, { depth: 9 })).not.toContain('private');
    expect(seen).toHaveLength(attempts);
  });

  it('lists models through its own client', async () => {
    const { ai } = await boot(type);
    const list = async (client) => (await client.models.list()).data[0].id;
    expect(await ai.withClient(type, type === 'anthropic' ? Anthropic : OpenAI, list)).toBe(
      'listed',
    );
  });
});

describe('faults', () => {
  it('finishes and logs a stream that a HEAD request leaves unread', async () => {
    const { origin, turns, usage } = await site('ollama');
    turns.push({ text: 'word '.repeat(200) });
    await fetch(`${origin}/stream`, { method: 'HEAD' });
    await vi.waitFor(() => expect(usage()).toMatchObject([{ usage: { output: 7 } }]), patiently);
  });

  it('waits as the provider asks, unless that is too long or in vain', async () => {
    const { ai, turns, seen, usage } = await boot('openai');
    turns.push({ status: 429, headers: { 'retry-after': '0.2' } });
    expect((await ask(ai)).text).toBe('Hello there');
    expect(seen[1].at - seen[0].at).toBeGreaterThan(190);
    expect(usage()).toMatchObject([{ msg: 'AI call done', attempts: 2 }]);

    turns.push({ status: 429, headers: { 'retry-after': '3600' } });
    expect(await failure(ask(ai))).toMatchObject({ status: 429, retryable: true });
    turns.push({ status: 429, code: 'insufficient_quota' });
    expect(await failure(ask(ai))).toMatchObject({ status: 429, retryable: false });
    expect(seen).toHaveLength(4);
  });

  it('takes a wrong key out of what the provider says', async () => {
    const { ai } = await boot('openai', { env: { OPENAI_API_KEY: 'sk-wrong' } });
    const listing = ai.withClient('openai', OpenAI, (client) => client.models.list());
    for (const error of await Promise.all([failure(listing), failure(ask(ai))])) {
      expect(error).toMatchObject({ code: 'MX_AI_KEY', status: 401 });
      expect(error.detail).toContain('provided: [redacted]');
    }
  });

  it('says that the provider is down', async () => {
    const { ai, stop } = await boot('ollama');
    await stop();
    const listing = ai.withClient('ollama', Ollama, (client) => client.list());
    for (const error of await Promise.all([failure(listing), failure(ask(ai))])) {
      expect(error).toMatchObject({ code: 'MX_AI_FAILED', retryable: true });
      expect(error.message).toContain('ECONNREFUSED');
    }
  });

  it('obeys the SDK’s own time-out', async () => {
    const { ai, turns } = await boot('openai');
    turns.push({ hang: true });
    expect((await failure(ask(ai, { timeout: 50 }))).name).toBe('TimeoutError');
  });
});

describe('other kinds of model', () => {
  it.each(['openai', 'ollama'])('embeds with %s', async (type) => {
    const { ai, usage } = await boot(type, { config: { defaults: { embedding: `${type}:e` } } });
    const { embeddings } = await embedMany({ model: ai.embedding(), values: ['a', 'bcd'] });
    expect(embeddings.map(([length]) => length)).toEqual([1, 3]);
    expect(usage()).toMatchObject([{ kind: 'embedding', usage: { input: 11 } }]);
  });

  it('draws, speaks and transcribes, with the same log and errors', async () => {
    const { ai, usage, seen, turns } = await boot('openai');
    const calls = [
      () => generateImage({ model: ai.image('openai:gpt-image-1'), prompt: 'A cat' }),
      () => generateSpeech({ model: ai.speech('openai:tts-1'), text: 'Say it' }),
      () => transcribe({ model: ai.transcription('openai:whisper-1'), audio: WAV }),
    ];
    expect(PNG.equals((await calls[0]()).image.uint8Array)).toBe(true);
    expect(WAV.equals((await calls[1]()).audio.uint8Array)).toBe(true);
    expect((await calls[2]()).text).toBe('Heard');
    expect(seen.map(({ raw }) => raw).join()).toMatch(/A cat.*Say it.*RIFF/s);
    expect(usage()).toMatchObject([
      { kind: 'image', images: 1, usage: { output: 7 } },
      { kind: 'speech' },
      { kind: 'transcription', audioSeconds: 1.5 },
    ]);
    for (const call of calls) {
      turns.push({ status: 400 });
      expect((await failure(call())).code).toBe('MX_AI_REJECTED');
    }
  });

  it.each([
    ['anthropic', 'embedding'],
    ['anthropic', 'image'],
    ['ollama', 'speech'],
    ['ollama', 'transcription'],
  ])('says that %s has no %s models', async (type, kind) => {
    const { ai } = await boot(type);
    expect(() => ai[kind]('chat')).toThrow(`"${type}" has no ${kind} models`);
  });

  it('says that a model takes no such file', async () => {
    const { ai } = await boot('anthropic');
    const content = [{ type: 'file', mediaType: 'audio/wav', data: WAV }];
    const error = await failure(ask(ai, { prompt: [{ role: 'user', content }] }));
    expect(error).toMatchObject({
      code: 'MX_AI_UNSUPPORTED',
      message: expect.stringMatching('audio/wav'),
    });
  });
});

describe('provider tools', () => {
  const searches = {
    openai: openai.tools.webSearch(),
    anthropic: anthropic.tools.webSearch_20250305(),
  };

  it.each(['openai', 'anthropic'])('searches the web with %s', async (type) => {
    const { ai, turns, seen } = await boot(type);
    turns.push({ text: 'Found', source: 'https://example.com/a' });
    const { text, sources } = await ask(ai, { tools: { web_search: searches[type] } });
    expect([text, sources[0].url]).toEqual(['Found', 'https://example.com/a']);
    expect(seen[0].body.tools[0].type).toMatch(/^web_search/);
  });

  it.each(['anthropic', 'ollama'])(
    'refuses OpenAI’s tool for %s before any request',
    async (type) => {
      const { ai, seen } = await boot(type);
      const error = await failure(ask(ai, { tools: { web_search: searches.openai } }));
      expect(error).toMatchObject({
        code: 'MX_AI_UNSUPPORTED',
        message: expect.stringMatching('openai.web_search'),
      });
      expect(seen).toEqual([]);
    },
  );
});

describe('own clients', () => {
  const tune = (client) => client.fineTuning.jobs.create({ model: 'm', training_file: 'file-1' });

  it('uploads, starts, reads and cancels a fine-tuning job', async () => {
    const { ai, seen } = await boot('openai');
    const states = await ai.withClient('openai', OpenAI, async (client) => {
      await client.files.create({ file: new File(['{"a":1}'], 'a.jsonl'), purpose: 'fine-tune' });
      const job = await tune(client);
      const { jobs } = client.fineTuning;
      return [job, await jobs.retrieve(job.id), await jobs.cancel(job.id)].map(
        (each) => each.status,
      );
    });
    expect(states).toEqual(['validating_files', 'running', 'cancelled']);
    expect(seen[0].raw).toContain('{"a":1}');
    expect(seen[1].body).toEqual({ model: 'm', training_file: 'file-1' });
  });

  it('lists with Ollama’s, and says that Ollama has no fine-tuning', async () => {
    const { ai, seen } = await boot('ollama');
    const { models } = await ai.withClient('ollama', Ollama, (client) => client.list());
    expect(models[0].name).toBe('listed:latest');
    expect((await failure(ai.withClient('ollama', OpenAI, tune))).code).toBe('MX_AI_UNSUPPORTED');
    expect(seen).toHaveLength(1);
  });

  it('lets the work’s own errors pass', async () => {
    const { ai } = await boot('openai');
    const work = (client) =>
      client.models.retrieve('x').catch(() => Promise.reject(new NotFoundError()));
    expect(await failure(ai.withClient('openai', OpenAI, work))).toBeInstanceOf(NotFoundError);
  });

  it('hangs up when the running request is aborted', async () => {
    const stop = new AbortController();
    const { ai, app, turns, seen } = await boot('openai');
    turns.push(() => (stop.abort(new Error('Enough')), { hang: true }));
    const work = () => ai.withClient('openai', OpenAI, (client) => client.models.list());
    const error = await failure(app.resolve(Instance).run(work, { signal: stop.signal }));
    expect(error.message).toBe('Enough');
    await vi.waitFor(() => expect(seen).toMatchObject([{ closed: true }]), patiently);
  });
});
