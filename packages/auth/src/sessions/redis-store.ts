import type { Redis } from 'ioredis';
import type { SessionRecord, SessionStore } from './store.ts';

const VALUE = 'value:';

// Arguments: the time to live, or 0 to keep it; then names and values.
const CHANGE = `
if redis.call('exists', KEYS[1]) == 0 then return end
redis.call('hset', KEYS[1], unpack(ARGV, 2))
if ARGV[1] ~= '0' then redis.call('pexpire', KEYS[1], ARGV[1]) end`;

const timeLeft = (until: Date) => Math.max(until.getTime() - Date.now(), 1);

/** A hash for each session, which Redis expires, and a sorted set of ids for each user. */
export class RedisStore implements SessionStore {
  readonly #redis: Redis;
  readonly #prefix: string;
  readonly #lifetimeMs: number;

  constructor(redis: Redis, prefix: string, lifetimeMs: number) {
    this.#redis = redis;
    this.#prefix = prefix;
    this.#lifetimeMs = lifetimeMs;
  }

  async create(record: SessionRecord, values: ReadonlyMap<string, string>) {
    const { id, seenAt, expiresAt, ...fixed } = record;
    const steps = this.#redis
      .multi()
      .hset(this.#session(id), {
        fixed: JSON.stringify(fixed),
        seenAt: seenAt.getTime(),
        expiresAt: expiresAt.getTime(),
        ...Object.fromEntries([...values].map(([name, value]) => [VALUE + name, value])),
      })
      .pexpire(this.#session(id), timeLeft(expiresAt));
    if (record.userId !== null) {
      const key = this.#user(record.userId);
      const now = record.createdAt.getTime();
      steps
        .zremrangebyscore(key, '-inf', now - this.#lifetimeMs)
        .zadd(key, now, id)
        .pexpire(key, this.#lifetimeMs);
    }
    for (const [error] of (await steps.exec()) ?? []) if (error) throw error;
  }

  async find(id: string) {
    const { fixed, seenAt, expiresAt, ...rest } = await this.#redis.hgetall(this.#session(id));
    if (!fixed) return undefined;
    const stored = JSON.parse(fixed) as SessionRecord;
    const record = {
      ...stored,
      id,
      createdAt: new Date(stored.createdAt),
      seenAt: new Date(Number(seenAt)),
      expiresAt: new Date(Number(expiresAt)),
    };
    const values = new Map(
      Object.entries(rest).map(([name, value]) => [name.slice(VALUE.length), value]),
    );
    return { record, values };
  }

  async touch(id: string, seenAt: Date, expiresAt: Date) {
    const fields = ['seenAt', seenAt.getTime(), 'expiresAt', expiresAt.getTime()];
    await this.#redis.eval(CHANGE, 1, this.#session(id), timeLeft(expiresAt), ...fields);
  }

  async write(id: string, name: string, value: string | undefined) {
    if (value === undefined) await this.#redis.hdel(this.#session(id), VALUE + name);
    else await this.#redis.eval(CHANGE, 1, this.#session(id), 0, VALUE + name, value);
  }

  async delete(id: string) {
    return (await this.#redis.del(this.#session(id))) > 0;
  }

  async list(userId: string) {
    const ids = await this.#redis.zrangebyscore(this.#user(userId), '-inf', '+inf');
    const found = await Promise.all(ids.map((id) => this.find(id)));
    const gone = ids.filter((_, at) => !found[at]);
    if (gone.length > 0) await this.#redis.zrem(this.#user(userId), gone);
    return found.flatMap((each) => each?.record ?? []);
  }

  async sweep() {
    return 0;
  }

  #session(id: string): string {
    return `${this.#prefix}session:${id}`;
  }

  #user(id: string): string {
    return `${this.#prefix}sessions-of:${id}`;
  }
}
