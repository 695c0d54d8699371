import { z } from 'zod';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

// Browsers keep no cookie for longer. The lower bound catches seconds given for milliseconds.
const Lifetime = z
  .number()
  .int()
  .min(1000)
  .max(400 * DAY);
const Word = z.string().regex(/^[a-z][\w-]*$/i, 'Use letters, digits, "-" and "_"');

const Session = z.strictObject({
  /** The cookie's name. Default: `<instance>_session`. */
  cookie: Word.optional(),
  /** How long a session lasts without a request. */
  idleMs: Lifetime.default(DAY),
  /** How long it lasts at most. */
  lifetimeMs: Lifetime.default(14 * DAY),
  /** Whether the cookie outlasts the browser's closing. */
  persistent: z.boolean().default(true),
  /** Encrypts its values in the store. */
  encrypt: z.boolean().default(false),
  /** Honours it only from the address that it began at. */
  bindAddress: z.boolean().default(false),
  /** Beyond so many, a sign-in ends those of the user that were seen longest ago. */
  maxPerUser: z.number().int().min(1).default(1000),
});

const Jwt = z.strictObject({
  /** The only one that is accepted. */
  algorithm: z.enum(['HS256', 'EdDSA', 'ES256', 'RS256']).default('HS256'),
  /** Secrets or PEM keys. The first signs and each verifies. Default: made from `APP_KEY`. */
  keys: z.array(z.string()).default([]),
  /** Where another issuer publishes its keys. Its tokens are then the only ones accepted. */
  jwksUrl: z.string().optional(),
  issuer: z.string().min(1).optional(),
  audience: z.string().min(1).optional(),
  lifetimeMs: Lifetime.default(15 * MINUTE),
  /** How long after a sign-in its refresh tokens work. */
  refreshLifetimeMs: Lifetime.default(30 * DAY),
  /** For how long a refresh token that has been used gives the same successor again. */
  refreshGraceMs: z.number().int().min(0).max(MINUTE).default(10_000),
  clockToleranceMs: z.number().int().min(0).max(HOUR).default(5000),
});

export const Config = z.object({
  /** Where sessions and the counts of rate limits are kept. */
  driver: z.enum(['database', 'redis', 'memory']).default('database'),
  /** For the `redis` driver: `redis://…`, `rediss://…` or `redis+sentinel://…`. Default: `REDIS_URL`. */
  url: z.string().optional(),
  /** What its Redis keys begin with. Default: `maxiter:<instance>`. */
  prefix: z.string().min(1).optional(),
  /** The word before a token in the Authorization header. */
  scheme: Word.default('Bearer'),
  /** How often what has expired is deleted. 0 leaves it to the command `sweep`. */
  sweepMs: z
    .number()
    .int()
    .min(0)
    .max(DAY)
    .default(10 * MINUTE),
  /** How often an open stream's credential is checked. 0 is never. */
  streamCheckMs: z.number().int().min(0).max(HOUR).default(5000),
  /** For how long a form that is sent again gets its first answer. With 0 it acts each time. */
  formRepeatMs: z
    .number()
    .int()
    .min(0)
    .max(DAY)
    .default(5 * MINUTE),
  session: Session.prefault({}),
  jwt: Jwt.prefault({}),
  /** The cost of argon2id. */
  passwords: z
    .strictObject({
      memoryKib: z.number().int().min(7168).max(1_048_576).default(19_456),
      passes: z.number().int().min(1).max(20).default(2),
    })
    .prefault({}),
});

export type Config = z.infer<typeof Config>;
