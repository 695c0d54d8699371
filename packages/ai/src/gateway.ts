import { AiError } from './error.ts';

function refuse(name: string): never {
  throw new AiError(
    'MX_AI_MODEL',
    `The AI SDK was given the string "${name}" as a model. Pass this.ai.language(name), or the method for its kind.`,
  );
}

/**
 * The SDK sends a model given as a string to Vercel's gateway, and this global is its only switch.
 * What is put there holds no state, so apps still share nothing.
 */
export function closeGateway(): void {
  globalThis.AI_SDK_DEFAULT_PROVIDER ??= Object.freeze({
    specificationVersion: 'v4',
    languageModel: refuse,
    embeddingModel: refuse,
    imageModel: refuse,
    speechModel: refuse,
    transcriptionModel: refuse,
    rerankingModel: refuse,
  });
}
