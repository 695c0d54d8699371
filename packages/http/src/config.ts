import { z } from 'zod';

const Duration = z
  .number()
  .int()
  .max(2 ** 31 - 1);

/** What a single request may set for itself too. */
export const Limits = z.object({
  /** How long one attempt may wait for the headers, and `json`, `text` or `bytes` for the body. */
  timeoutMs: Duration.min(1).default(10_000),
  /** Further attempts of an idempotent request. */
  retries: z.number().int().min(0).max(10).default(2),
  /** The most that `json`, `text` and `bytes` read. */
  maxBytes: z
    .number()
    .int()
    .min(1)
    .default(10 * 1024 * 1024),
});

export const Config = Limits.extend({
  /** Every request lies under it. Without one, requests name full URLs. */
  baseUrl: z.string().trim().optional(),
  /** Sent as `Authorization: Bearer …`. */
  token: z.string().trim().optional(),
  headers: z.record(z.string(), z.string()).default({}),
  /** The longest wait before the first retry. It doubles with each further one. */
  retryDelayMs: Duration.min(0).default(300),
  /** The longest wait between attempts. A longer `Retry-After` ends the retries. */
  maxRetryDelayMs: Duration.min(0).default(10_000),
  /** Whether the running request's id is sent as `X-Request-Id`. */
  requestId: z.boolean().default(true),
  /** Makes real requests under `NODE_ENV=test`. */
  live: z.boolean().default(false),
});

export type Config = z.infer<typeof Config>;
