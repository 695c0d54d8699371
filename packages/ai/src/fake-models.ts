import { randomUUID } from 'node:crypto';
import { type FakeAnswer, isJson, type ScriptedAi } from './fake.ts';
import type { Kind, LanguageCall, LanguageResult, Models, StreamPart } from './models.ts';
import type { Entry } from './registry.ts';

type Said = Extract<FakeAnswer, string | { tool: string } | { json: unknown }>;

const isText = (answer: FakeAnswer) => typeof answer === 'string';
const wordsOf = (text: string) => text.split(/(?<=\s)/);
const isBytes = (answer: FakeAnswer) => answer instanceof Uint8Array;
const isSaid = (answer: FakeAnswer): answer is Said =>
  isText(answer) || isJson(answer) || 'tool' in answer;

/** A model that answers from the fake's queue. */
export function fakeModel(fake: ScriptedAi, kind: Kind, { name, provider, id }: Entry): object {
  const identity = { specificationVersion: 'v4', provider: provider.name, modelId: id } as const;
  const call = (text: string, options: object) => ({
    kind,
    model: name,
    text,
    options: { ...options },
  });
  const rest = () => ({
    warnings: [],
    response: { timestamp: new Date(), modelId: id, headers: undefined },
  });
  const say = (options: LanguageCall) =>
    resultOf(fake.take(call(textOf(options), options), 'text, { tool } or { json }', isSaid));

  const models: Models = {
    language: {
      ...identity,
      // Or the SDK would download the files that a prompt links to.
      supportedUrls: { '*/*': [/^/] },
      doGenerate: async (options) => say(options),
      doStream: async (options) => ({ stream: ReadableStream.from(partsOf(say(options))) }),
    },
    embedding: {
      ...identity,
      maxEmbeddingsPerCall: undefined,
      supportsParallelCalls: false,
      doEmbed: async (options) => ({
        warnings: [],
        embeddings: fake.take(
          call(options.values.join('\n'), options),
          `a list of ${options.values.length} vectors`,
          (answer): answer is number[][] =>
            Array.isArray(answer) && answer.length === options.values.length,
        ),
      }),
    },
    image: {
      ...identity,
      maxImagesPerCall: 1,
      doGenerate: async (options) => ({
        ...rest(),
        images: [fake.take(call(options.prompt ?? '', options), 'bytes', isBytes)],
      }),
    },
    speech: {
      ...identity,
      doGenerate: async (options) => ({
        ...rest(),
        audio: fake.take(call(options.text, options), 'bytes', isBytes),
      }),
    },
    transcription: {
      ...identity,
      doGenerate: async (options) => ({
        ...rest(),
        text: fake.take(call('', options), 'text', isText),
        segments: [],
        language: undefined,
        durationInSeconds: undefined,
      }),
      async doStream(options) {
        const text = fake.take(call('', options), 'text', isText);
        await options.audio.pipeTo(new WritableStream(), { signal: options.abortSignal });
        return {
          stream: ReadableStream.from([
            { type: 'stream-start' as const, warnings: [] },
            ...wordsOf(text).map((delta) => ({ type: 'transcript-delta' as const, delta })),
            { type: 'transcript-final' as const, text },
            { type: 'finish' as const, text, segments: [] },
          ]),
        };
      },
    },
  };
  return models[kind];
}

function textOf({ prompt }: LanguageCall): string {
  const lines = prompt.flatMap(({ content }) =>
    typeof content === 'string'
      ? content
      : content.flatMap((part) => {
          if (part.type === 'text') return part.text;
          if (part.type !== 'tool-result' || !('value' in part.output)) return [];
          const { value } = part.output;
          return typeof value === 'string' ? value : JSON.stringify(value);
        }),
  );
  return lines.join('\n');
}

function resultOf(said: Said): LanguageResult {
  const content: LanguageResult['content'][number] =
    typeof said === 'string' || isJson(said)
      ? { type: 'text', text: typeof said === 'string' ? said : JSON.stringify(said.json) }
      : {
          type: 'tool-call',
          toolCallId: randomUUID(),
          toolName: said.tool,
          input: JSON.stringify(said.input ?? {}),
        };
  return {
    content: [content],
    finishReason: { unified: content.type === 'text' ? 'stop' : 'tool-calls', raw: undefined },
    usage: {
      inputTokens: { total: 0, noCache: 0, cacheRead: 0, cacheWrite: 0 },
      outputTokens: { total: 0, text: 0, reasoning: 0 },
    },
    warnings: [],
  };
}

function* partsOf({ content, finishReason, usage }: LanguageResult): Generator<StreamPart> {
  yield { type: 'stream-start', warnings: [] };
  for (const part of content) {
    if (part.type === 'tool-call') yield part;
    if (part.type !== 'text') continue;
    yield { type: 'text-start', id: 'text' };
    for (const delta of wordsOf(part.text)) yield { type: 'text-delta', id: 'text', delta };
    yield { type: 'text-end', id: 'text' };
  }
  yield { type: 'finish', finishReason, usage };
}
