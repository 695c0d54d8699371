import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { defineModule } from '@maxiter/core';
import {
  embed,
  generateImage,
  generateSpeech,
  generateText,
  Output,
  streamText,
  transcribe,
} from 'ai';
import OpenAI from 'openai';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { Ai, AiError, ai as aiModule, FakeAi, textResponse } from '../src/index.ts';
import { boot, failure, KEY, provider } from './harness.ts';
import { PNG, WAV } from './protocols.ts';

const blog = defineModule({ name: 'blog', imports: [aiModule] });
const ask = (model, options) => generateText({ model, prompt: 'Hi', ...options });

describe('defaults', () => {
  it('go from the config over the model and the mount to the call', async () => {
    const { app, seen, usage } = await boot('ollama', {
      config: {
        models: {
          exact: {
            model: 'ollama:big',
            temperature: 0,
            seed: 1,
            providerOptions: { ollama: { b: 2 } },
          },
        },
        defaults: {
          temperature: 0.9,
          maxOutputTokens: 50,
          providerOptions: { ollama: { a: 1, b: 1 } },
        },
      },
      modules: [blog(), blog({ as: 'news', ai: { language: 'exact', seed: 2 } })],
    });
    await ask(app.resolve(Ai, 'blog').language());
    await ask(app.resolve(Ai, 'news').language());
    await ask(app.resolve(Ai, 'news').language('chat'), {
      seed: 3,
      providerOptions: { ollama: { a: 3 } },
    });
    expect(seen.map(({ body }) => body)).toMatchObject([
      { model: 'llama3.2:3b', temperature: 0.9, max_tokens: 50, a: 1, b: 1 },
      { model: 'big', temperature: 0, max_tokens: 50, seed: 2, a: 1, b: 2 },
      { model: 'llama3.2:3b', temperature: 0.9, seed: 3, a: 3, b: 1 },
    ]);
    expect(seen[0].body.seed).toBeUndefined();
    expect(usage().map(({ instance }) => instance)).toEqual(['blog', 'news', 'news']);
  });

  it('can come from the environment alone, for a second mount with its own key', async () => {
    const other = await provider('anthropic');
    const { app, seen } = await boot('anthropic', {
      env: {
        ANTHROPIC_API_KEY: 'the other key',
        EU_ANTHROPIC_API_KEY: ` ${KEY}\n`,
        EU_ANTHROPIC_BASE_URL: `${other.url}/v1/`,
        EU_DEFAULTS_LANGUAGE: 'anthropic: claude-haiku-4-5',
        EU_DEFAULTS_MAX_OUTPUT_TOKENS: '20',
        EU_LIVE: 'true',
      },
      modules: [aiModule({ as: 'eu' }), blog({ bind: { ai: 'eu' } })],
    });
    await ask(app.resolve(Ai, 'blog').language());
    expect(other.seen[0].body).toMatchObject({ model: 'claude-haiku-4-5', max_tokens: 20 });
    expect(seen).toEqual([]);
  });
});

describe('a boot', () => {
  it.each([
    [{ config: { models: { a: 'gpt-5' } } }, 'write provider:model'],
    [{ config: { models: { a: 'openai/gpt-5' } } }, 'write provider:model'],
    [{ config: { models: { a: 'opnai:gpt-5' } } }, 'no provider "opnai"'],
    [{ config: { models: { a: { model: 'anthropic:a', temprature: 1 } } } }, 'temprature'],
    [{ config: { defaults: { language: 'caht' } } }, 'no model "caht"; it has "chat"'],
    [{ config: { defaults: { embedding: 'chat' } } }, 'has no embedding models'],
    [{ config: { providers: { local: {} } } }, 'needs a type'],
    [{ config: { providers: { local: { apikey: KEY } } } }, 'apikey'],
    [{ config: { providers: { local: { type: 'openai-compatible' } } } }, 'Set LOCAL_BASE_URL'],
    [{ modules: [blog({ ai: { language: 'caht' } })] }, 'no model "caht"'],
    [{ modules: [blog({ ai: { model: 'chat' } })] }, 'MX_KEY_INVALID'],
    [{ env: { NODE_ENV: 'production', ANTHROPIC_API_KEY: '' } }, 'Set ANTHROPIC_API_KEY'],
    [{ env: { ANTHROPIC_API_KEY: `${KEY}\nmore` } }, 'line break'],
  ])('case %# fails with a remedy', async (options, words) => {
    const shown = inspect(await failure(boot('anthropic', options)), { depth: 9 });
    expect(shown).toContain(words);
    expect(shown).not.toContain(KEY);
  });

  it('needs a key in development only for a call', async () => {
    const { ai, seen } = await boot('openai', {
      env: { NODE_ENV: 'development', OPENAI_API_KEY: '' },
    });
    expect((await failure(ask(ai.language()))).message).toContain('Set OPENAI_API_KEY');
    expect(seen).toEqual([]);
  });

  it('needs only the packages of the providers in use, and names them', async () => {
    const program = join(import.meta.dirname, 'fixtures/without-providers.js');
    const { url } = await provider('ollama');
    const { stdout } = await promisify(execFile)(process.execPath, [program, url]);
    expect(stdout.trim().split('\n')).toEqual([
      'started',
      ...['openai', 'anthropic', 'openai-compatible'].map((name) =>
        expect.stringMatching(`^MX_AI_DRIVER .*pnpm add @ai-sdk/${name}$`),
      ),
    ]);
  });
});

it('lets no name reach the SDK’s gateway', async () => {
  const { ai } = await boot('ollama');
  const fetch = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('No request is due.'));
  onTestFinished(() => fetch.mockRestore());
  for (const name of ['openai/gpt-5', 'openai:gpt-5', 'constructor', '']) {
    expect(() => ai.language(name)).toThrow(AiError);
  }
  expect(() => ai.image()).toThrow('no default image model');
  const calls = [
    () => ask('chat'),
    async () => textResponse(streamText({ model: 'chat', prompt: 'Hi' })),
    () => embed({ model: 'a/b', value: 'Hi' }),
    () => generateImage({ model: 'a/b', prompt: 'Hi' }),
    () => generateSpeech({ model: 'a/b', text: 'Hi' }),
    () => transcribe({ model: 'a/b', audio: WAV }),
  ];
  for (const call of calls) expect((await failure(call())).code).toBe('MX_AI_MODEL');
  expect(fetch).not.toHaveBeenCalled();
});

describe('custom providers', () => {
  it('takes an OpenAI-compatible server, and keeps OpenAI’s key from it', async () => {
    const { url, seen } = await provider('ollama');
    const providers = {
      local: { type: 'openai-compatible', baseUrl: url, headers: { 'x-team': 'a' } },
      proxy: { type: 'openai', baseUrl: url },
    };
    const { ai } = await boot('openai', { config: { providers }, env: { LOCAL_API_KEY: 'own' } });
    await ask(ai.language('local:m'));
    await ai.withClient('local', OpenAI, (client) => client.models.list());
    expect((await failure(ask(ai.language('proxy:m')))).message).toContain('Set PROXY_API_KEY');
    const headers = { authorization: 'Bearer own', 'x-team': 'a' };
    expect(seen).toMatchObject([{ headers }, { headers }]);
  });

  it('takes any provider of the SDK', async () => {
    const { url, turns } = await provider('ollama');
    const own = createOpenAICompatible({ name: 'own', baseURL: `${url}/v1` });
    const { ai, usage } = await boot('ollama', {
      config: { providers: { own }, models: { mine: 'own:m' } },
    });
    expect((await ask(ai.language('mine'))).text).toBe('Hello there');
    expect(usage()).toMatchObject([{ model: 'mine', provider: 'own', usage: { input: 11 } }]);
    turns.push({ status: 400 });
    expect(await failure(ask(ai.language('mine')))).toBeInstanceOf(AiError);
    expect(() => ai.speech('mine')).toThrow('has no speech models');
    expect((await failure(ai.withClient('own', OpenAI, () => {}))).code).toBe('MX_AI_UNSUPPORTED');
  });
});

describe('the fake', () => {
  async function faked(type = 'openai') {
    const made = await boot(type, { config: { live: undefined }, env: { OPENAI_API_KEY: '' } });
    return { ...made, fake: made.app.resolve(FakeAi) };
  }

  it('answers every kind of call in a test, with no key and no request', async () => {
    const { ai, fake, seen } = await faked();
    fake.reply('One', 'Two words', { json: { a: 1 } }, [[1, 2]], PNG, WAV, 'Heard');
    fake.reply({ json: { data: [{ id: 'm' }] } });
    const model = ai.language();
    expect((await ask(model, { instructions: 'Rules', seed: 4 })).text).toBe('One');
    const { textStream } = streamText({ model, prompt: 'Hi' });
    expect(await Array.fromAsync(textStream)).toEqual(['Two ', 'words']);
    const output = Output.object({ schema: z.object({ a: z.number() }) });
    expect((await ask(model, { output })).output).toEqual({ a: 1 });
    expect((await embed({ model: ai.embedding('chat'), value: 'a' })).embedding).toEqual([1, 2]);
    expect((await generateImage({ model: ai.image('chat'), prompt: 'b' })).image.mediaType).toBe(
      'image/png',
    );
    expect((await generateSpeech({ model: ai.speech('chat'), text: 'c' })).audio.mediaType).toBe(
      'audio/wav',
    );
    expect((await transcribe({ model: ai.transcription('chat'), audio: WAV })).text).toBe('Heard');
    const { data } = await ai.withClient('openai', OpenAI, (client) => client.models.list());
    expect(data).toEqual([{ id: 'm' }]);

    expect(fake.calls[0]).toMatchObject({ kind: 'language', model: 'chat', options: { seed: 4 } });
    expect(fake.calls.map(({ text }) => text).join('|')).toBe(
      'Rules\nHi|Hi|Hi|a|b|c||GET /v1/models',
    );
    expect(seen).toEqual([]);
  });

  it('does not download what a prompt links to', async () => {
    const { ai, fake, url } = await faked();
    fake.reply('A cat');
    const content = [{ type: 'file', mediaType: 'image/png', data: new URL(`${url}/cat.png`) }];
    expect((await ask(ai.language(), { prompt: [{ role: 'user', content }] })).text).toBe('A cat');
  });

  it('fails as told, without a fitting answer, and where the provider would', async () => {
    const { ai, fake } = await faked('anthropic');
    fake.reply(new Error('Down'), PNG, 'Unused');
    expect(await failure(ask(ai.language()))).toMatchObject({
      code: 'MX_AI_FAILED',
      detail: 'Down',
    });
    expect((await failure(ask(ai.language()))).message).toContain('the wrong answer');
    fake.clear();
    expect(fake.calls).toEqual([]);
    expect((await failure(ask(ai.language()))).code).toBe('MX_AI_FAKE');
    expect(() => ai.embedding('chat')).toThrow('has no embedding models');
  });

  it('refuses to be used while calls are real', async () => {
    const { app } = await boot('ollama');
    expect(() => app.resolve(FakeAi).calls).toThrow('real providers');
  });
});
