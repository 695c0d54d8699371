import type { Environment } from '@maxiter/core';
import { z } from 'zod';

export const Config = z.object({
  /** What a token needs, besides passing the mount's guard. */
  scope: z.string().min(1).default('console'),
  /** Whether requests and log entries are kept. By default, everywhere but in production. */
  record: z.boolean().optional(),
  maxRequests: z.number().int().min(1).max(1000).default(100),
  /** Sub-requests, queries and renders kept of one request. */
  maxSpans: z.number().int().min(1).max(5000).default(500),
  maxLogEntries: z.number().int().min(1).max(10_000).default(500),
  /** The path parameters whose values are no secret. */
  shownParams: z.array(z.string()).default(['slug', 'page']),
});

export type Config = z.infer<typeof Config>;

export const records = ({ record }: Config, { production }: Environment): boolean =>
  record ?? !production;
