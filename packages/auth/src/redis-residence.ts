import { type AppKeys, type Logger, MaxiterError } from '@maxiter/core';
import type { Redis } from 'ioredis';
import type { SessionRecord, SessionStore } from './sessions/store.ts';

// The queue has the same script. An app keeps its first name through every rotation of its key.
const REGISTER = `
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

/** Tells this app from others with the same prefix, by `APP_KEY` and a register in Redis. */
export class Residence {
  readonly #redis: Redis;
  readonly #prefix: string;
  readonly #marks: string[];
  readonly #logger: Logger;
  #names: string[] = [];
  #isFirst = true;
  #hasWarned = false;
  #warnsAfter = Date.now();
  #timer: NodeJS.Timeout | undefined;

  constructor(redis: Redis, prefix: string, keys: AppKeys, logger: Logger) {
    this.#redis = redis;
    this.#prefix = prefix;
    this.#marks = keys.for('auth:app').map((key) => key.toString('base64url', 0, 9));
    this.#logger = logger;
  }

  async begin(): Promise<void> {
    await this.#register().catch(({ message }: Error) => {
      throw new MaxiterError(
        'MX_AUTH_REDIS',
        `Cannot write to Redis: ${message} Check that REDIS_URL names the master, and that it has room.`,
      );
    });
    // An outage is reported by the connection.
    const again = () => void this.#register().catch(() => {});
    this.#redis.on('ready', again);
    this.#timer = setInterval(again, 60_000).unref();
  }

  end(): void {
    clearInterval(this.#timer);
  }

  /** For keys that apps would have in common. The first app has them as 0.1 did. */
  get ownPrefix(): string {
    return this.#isFirst ? this.#prefix : `${this.#prefix}${this.#names[0]}:`;
  }

  /** The same store, in which each session names its app and is found by no other. */
  guard(store: SessionStore): SessionStore {
    // 0.1 passes over the name, and stores none.
    const isOwn = ({ app }: SessionRecord & { app?: string }) =>
      app === undefined || this.#names.includes(app) || this.#marks.includes(app);
    const named = (record: SessionRecord) => ({ ...record, app: this.#names[0] });
    return {
      create: (record, values) => store.create(named(record), values),
      find: async (id) => {
        const found = await store.find(id);
        if (found && !('app' in found.record)) this.#noteUnnamed(found.record);
        return found && isOwn(found.record) ? found : undefined;
      },
      list: async (userId) => (await store.list(userId)).filter(isOwn),
      touch: store.touch.bind(store),
      write: store.write.bind(store),
      delete: store.delete.bind(store),
      sweep: store.sweep.bind(store),
    };
  }

  /** A process of 0.1 is not in the register, and shows only by what it stores. */
  #noteUnnamed({ createdAt }: SessionRecord): void {
    if (createdAt.getTime() < this.#warnsAfter) return;
    this.#warnsAfter = Infinity;
    this.#logger.warn(
      { code: 'MX_AUTH_SHARED' },
      `A process of version 0.1 begins sessions under "${this.#prefix}" in this Redis. ` +
        'If it is of another app, its cookies are valid here: give each app a prefix of its own.',
    );
  }

  async #register(): Promise<void> {
    const answer = await this.#redis.eval(REGISTER, 1, `${this.#prefix}.apps`, ...this.#marks);
    const [names, first, others] = answer as [string[], string, number];
    this.#names = names;
    this.#isFirst = names.includes(first);
    if (others === 0 || this.#hasWarned) return;
    this.#hasWarned = true;
    this.#logger.error(
      { code: 'MX_AUTH_SHARED' },
      `An app with another APP_KEY keeps its sessions under "${this.#prefix}" in this Redis too. ` +
        'A session that version 0.1 began is valid in both. Give each app a prefix of its own.',
    );
  }
}
