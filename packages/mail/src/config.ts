import { z } from 'zod';
import { AddressSchema } from './address.ts';

export const Config = z.object({
  /** `smtp://…`, `smtps://…` or `folder:<path>`. Production needs it. */
  url: z.string().optional(),
  /** The sender, such as `Blog <blog@example.com>`. Production needs it. */
  from: AddressSchema.optional(),
  /** How long one attempt may take, the wait for a connection included. */
  timeoutMs: z
    .number()
    .int()
    .min(1)
    .max(2 ** 31 - 1)
    .default(30_000),
  /** The most connections to the server. */
  poolSize: z.number().int().min(1).default(5),
  /** The most that a mail's bodies and attachments may hold together, before encoding. */
  maxBytes: z
    .number()
    .int()
    .min(1)
    .default(10 * 1024 * 1024),
  /** How often a queued mail is tried again. */
  retries: z.number().int().min(0).default(10),
});

export type Config = z.infer<typeof Config>;
