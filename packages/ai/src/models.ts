import type {
  EmbeddingModel,
  ImageModel,
  LanguageModel,
  SpeechModel,
  TranscriptionModel,
} from 'ai';

type Current<Model> = Extract<Model, { specificationVersion: 'v4' }>;

/** The SDK's model of each kind, without the strings that its own types allow. */
export interface Models {
  language: Current<LanguageModel>;
  embedding: Current<EmbeddingModel>;
  image: Current<ImageModel>;
  speech: Current<SpeechModel>;
  transcription: Current<TranscriptionModel>;
}

export type Kind = keyof Models;
export const KINDS = ['language', 'embedding', 'image', 'speech', 'transcription'] as const;

/** What a package such as `@ai-sdk/mistral` makes. */
export type SdkProvider = { languageModel(id: string): object } & {
  [Each in Kind as `${Each}Model`]?: (id: string) => object;
};

export type LanguageCall = Parameters<Models['language']['doGenerate']>[0];
export type LanguageResult = Awaited<ReturnType<Models['language']['doGenerate']>>;
export type StreamPart =
  Awaited<ReturnType<Models['language']['doStream']>>['stream'] extends ReadableStream<infer Part>
    ? Part
    : never;
