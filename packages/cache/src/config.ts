import { z } from 'zod';

const MIB = 1024 * 1024;
const Positive = z
  .number()
  .int()
  .min(1)
  .max(2 ** 31 - 1);

export const Config = z.object({
  /** `database` needs `cacheTable()` mounted, and `redis` the package ioredis. */
  driver: z.enum(['memory', 'database', 'redis']).default('memory'),
  /** Of Redis. `REDIS_URL` by default. */
  url: z.string().optional(),
  /** What its keys in Redis begin with. `maxiter:<instance>` by default. */
  prefix: z.string().min(1).optional(),
  /** What the memory driver holds at most. */
  maxBytes: z
    .number()
    .int()
    .min(1024)
    .default(64 * MIB),
  /** A larger value is not stored. */
  maxValueBytes: Positive.default(MIB),
  /** How long the store may take to answer before it counts as down. */
  timeoutMs: Positive.default(1000),
  /** How long a caller waits for another's computation before it starts its own. */
  waitMs: Positive.default(10_000),
});

export type Config = z.infer<typeof Config>;
