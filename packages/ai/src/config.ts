import { z } from 'zod';
import type { SdkProvider } from './models.ts';

const Name = z.string().trim().min(1);

/** Settings of language models, but for `providerOptions`, which every kind takes. */
const Settings = z.strictObject({
  temperature: z.number().min(0).optional(),
  topP: z.number().min(0).max(1).optional(),
  maxOutputTokens: z.number().int().min(1).optional(),
  seed: z.number().int().optional(),
  providerOptions: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
});

/** The model of each kind for calls that name none, and settings for all calls. */
export const Defaults = Settings.extend({
  language: Name.optional(),
  embedding: Name.optional(),
  image: Name.optional(),
  speech: Name.optional(),
  transcription: Name.optional(),
});

const Account = z.strictObject({
  /** The protocol. The provider's own name by default. */
  type: z.enum(['openai', 'anthropic', 'ollama', 'openai-compatible']).optional(),
  apiKey: z.string().optional(),
  baseUrl: z.string().optional(),
  headers: z.record(z.string(), z.string()).optional(),
});

export const isSdkProvider = (value: unknown): value is SdkProvider =>
  typeof Object(value).languageModel === 'function';

export const Config = z.object({
  /** `openai`, `anthropic` and `ollama` need no entry. */
  providers: z
    .record(
      z.string().regex(/^[a-z][\w-]*$/i),
      z.union([z.custom<SdkProvider>(isSdkProvider, { abort: true }), Account]),
    )
    .default({}),
  /** `provider:model` by the name that the app's code uses. */
  models: z.record(z.string(), z.union([Name, Settings.extend({ model: Name })])).default({}),
  defaults: Defaults.default({}),
  /** Further attempts after a passing fault. */
  retries: z.number().int().min(0).max(10).default(2),
  /** The wait before the first retry, unless the provider names one. It doubles each time. */
  retryDelayMs: z.number().int().min(0).max(60_000).default(1000),
  /** How long a provider may stay silent, before its answer or within it. */
  idleTimeoutMs: z
    .number()
    .int()
    .min(1)
    .max(2 ** 31 - 1)
    .default(3_600_000),
  /** The most that one answer of a model may hold, after decompression. */
  maxBytes: z
    .number()
    .int()
    .min(1)
    .default(256 * 1024 * 1024),
  /** Calls real providers under `NODE_ENV=test`. */
  live: z.boolean().default(false),
});

export type Config = z.infer<typeof Config>;
export type Account = z.infer<typeof Account>;
export type Defaults = z.infer<typeof Defaults>;
export type Settings = z.infer<typeof Settings>;
