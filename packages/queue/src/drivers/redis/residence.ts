import { AppKeys, type Environment, type Instance, type Logger } from '@maxiter/core';
import { type Consumer, UNKNOWN } from '../driver.ts';
import type { NamedJob } from './outbox.ts';
import type { RedisLink } from './redis-link.ts';

const EVERY_MS = 60_000;
const LEAVE_MS = 2000;
const FOREIGN =
  `${UNKNOWN.mark} An app with another APP_KEY added this job, so it is left for that app. ` +
  "If the key was this app's, start the app once with it in APP_PREVIOUS_KEYS.";

// auth has the same script. An app keeps its first name through every rotation of its key.
const SCRIPT = `
local names, now = {}, tonumber(redis.call('time')[1])
for _, mark in ipairs(ARGV) do
  local name = redis.call('hget', KEYS[1], 'key:' .. mark)
  if name then table.insert(names, name) end
end
local own = names[1] or ARGV[1]
for _, name in ipairs(names) do redis.call('hset', KEYS[1], 'same:' .. name .. ':' .. own, 1) end
for _, mark in ipairs(ARGV) do redis.call('hsetnx', KEYS[1], 'key:' .. mark, own) end
redis.call('hsetnx', KEYS[1], 'first', own)
redis.call('hset', KEYS[1], 'seen:' .. own, now)
local all, others = redis.call('hgetall', KEYS[1]), 0
names = {own}
for at = 1, #all, 2 do
  local name = string.match(all[at], '^seen:(.+)')
  if name and name ~= own then
    if redis.call('hexists', KEYS[1], 'same:' .. name .. ':' .. own) == 1 then table.insert(names, name)
    elseif now - all[at + 1] < 180 then others = others + 1 end
  end
end
return {names, redis.call('hget', KEYS[1], 'first'), others}`;

/** What tells this app from others with the same prefix. */
export interface Identity {
  /** One for each of its keys, the current one first. */
  marks: string[];
  /** False where another app's jobs may be meant for it, so that sharing is only reported. */
  keepsApart: boolean;
}

/** A worker needs no `APP_KEY`, and a prefix that was given says whose the jobs are. */
export function identityOf(own: Instance, environment: Environment, prefix?: string): Identity {
  const hasKey = Boolean(environment.get('APP_KEY')?.trim());
  const keys =
    hasKey || environment.name === 'development' ? own.resolve(AppKeys).for('queue:app') : [];
  const marks = keys.map((key) => key.toString('base64url', 0, 9));
  return { marks, keepsApart: hasKey && prefix === undefined };
}

/** Knows which apps use the prefix, by a register in Redis. */
export class Residence {
  readonly #link: RedisLink;
  readonly #identity: Identity;
  readonly #logger: Logger;
  #names: string[] = [];
  #isFirst = true;
  #announced: Promise<void> | undefined;
  #dueAt = 0;
  #hasWarned = false;
  #reportedAt = -Infinity;

  constructor(link: RedisLink, identity: Identity, logger: Logger) {
    this.#link = link;
    this.#identity = identity;
    this.#logger = logger;
    link.redis.on('ready', () => (this.#dueAt = 0));
  }

  /** Await it before `sign` and `keyOf`. It asks Redis once a minute. */
  announce(): Promise<void> | undefined {
    if (this.#identity.marks.length === 0 || performance.now() < this.#dueAt)
      return this.#announced;
    this.#dueAt = performance.now() + EVERY_MS;
    this.#announced = this.#link.use(() => this.#register());
    this.#announced.catch(() => (this.#dueAt = 0));
    return this.#announced;
  }

  /** The job as Redis is to keep it. */
  sign(job: NamedJob): NamedJob {
    if (!this.#name) return job;
    const uniqueKey = job.uniqueKey && this.keyOf(job.uniqueKey);
    return { ...job, uniqueKey, context: { ...job.context, app: this.#name } };
  }

  /** The same consumer, but it puts back what another app added. */
  guard(consumer: Consumer): Consumer {
    const run: Consumer['run'] = async (job, lease) => {
      // The worker may have started while Redis was away.
      if (this.#names.length === 0) await this.announce()?.catch(consumer.onError);
      if (this.#owns(job.context.app)) return consumer.run(job, lease);
      if (performance.now() - this.#reportedAt >= EVERY_MS) {
        this.#reportedAt = performance.now();
        this.#logger.error({ code: 'MX_QUEUE_SHARED', job: job.name, jobId: job.id }, FOREIGN);
      }
      // By chance, so that the same worker is not always the first to find it due.
      return {
        kind: 'deferred',
        error: FOREIGN,
        delayMs: Math.ceil(LEAVE_MS * (1 + Math.random())),
      };
    };
    return { ...consumer, run };
  }

  get #name(): string | undefined {
    return this.#identity.keepsApart ? this.#names[0] : undefined;
  }

  /** A job without a name, as 0.1 stores them, is anybody's. */
  #owns(name: string | undefined): boolean {
    const { keepsApart, marks } = this.#identity;
    return !name || !keepsApart || this.#names.includes(name) || marks.includes(name);
  }

  /** A `uniqueKey` in Redis. The first app has them as 0.1 did. */
  keyOf(key: string): string {
    return this.#name && !this.#isFirst ? `${key}.${this.#name}` : key;
  }

  async #register(): Promise<void> {
    const { redis, prefix } = this.#link;
    const answer = await redis.eval(SCRIPT, 1, `${prefix}:.apps`, ...this.#identity.marks);
    const [names, first, others] = answer as [string[], string, number];
    this.#names = names;
    this.#isFirst = names.includes(first);
    if (others === 0 || this.#hasWarned) return;
    this.#hasWarned = true;
    this.#logger.error(
      { code: 'MX_QUEUE_SHARED' },
      `An app with another APP_KEY keeps its jobs under "${prefix}" in this Redis too. ` +
        "Each can list, pause, purge and perhaps run the other's. Give each app a prefix of its own.",
    );
  }
}
