import { z } from 'zod';
import { Concurrency, Duration, QueueName } from './options.ts';

const DAY_MS = 86_400_000;

export const Config = z.object({
  /** Where jobs wait: in the app's database, or on Redis with BullMQ. */
  driver: z.enum(['database', 'redis']).default('database'),
  /** The address for the `redis` driver. Default: `REDIS_URL`. */
  url: z.string().optional(),
  /** What its Redis keys begin with. Default: `maxiter:<instance>`. */
  prefix: z.string().min(1).optional(),
  /** How long the database keeps a copy of a job on Redis. Default: 5 minutes with Sentinel, else 0. */
  keepCopiesMs: Duration.optional(),
  /** Whether `listen` starts a worker in the web process. */
  worker: z.boolean().default(false),
  /** The queues that a worker takes jobs from. Default: all. */
  queues: z.array(QueueName).optional(),
  /** How many jobs of each queue a worker runs at once. */
  concurrency: Concurrency.default(10),
  /** How soon a dead worker's job is taken over. */
  leaseMs: Duration.min(100).default(30_000),
  /** How often a job may be taken over before it fails, since it may be what kills its workers. */
  maxTakeovers: z.number().int().min(0).default(10),
  /** How often a worker looks for what other processes added, and for what has become due. */
  pollMs: Duration.min(1).default(250),
  /** How long a completed job is kept. */
  keepCompletedMs: z.number().int().min(0).default(DAY_MS),
  /** How long a failed job is kept. */
  keepFailedMs: z
    .number()
    .int()
    .min(0)
    .default(30 * DAY_MS),
  /** The largest payload or result, as stored. */
  maxPayloadBytes: z
    .number()
    .int()
    .min(1)
    .default(15 * 2 ** 20),
});

export type Config = z.infer<typeof Config>;
