import { once } from 'node:events';
import type { Hooks } from '@maxiter/core';
import { Redis } from 'ioredis';
import { EVERYTHING } from '../slots.ts';
import type { RedisAddress } from './redis-address.ts';
import type { Store } from './store.ts';

const CLAIM = `
for _, key in ipairs(KEYS) do
  redis.call('set', key, ARGV[1], 'nx', 'px', ARGV[2])
  if redis.call('pttl', key) < tonumber(ARGV[2]) then redis.call('pexpire', key, ARGV[2]) end
end
return redis.call('mget', unpack(KEYS))`;

const orUndefined = (text: string | null) => text ?? undefined;

/** While Redis is away, its commands fail at once. */
export class RedisStore implements Store, Hooks {
  readonly #redis: Redis;
  readonly #timeoutMs: number;
  #lastError: Error | undefined;
  #master: string | undefined;
  /** Replication may have been behind, so a new master can hold what was cleared on the old one. */
  #mayBeOutdated = false;

  constructor({ url, options }: RedisAddress, prefix: string, timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
    this.#redis = new Redis(url, {
      ...options,
      keyPrefix: `${prefix}:`,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      socketTimeout: Math.max(timeoutMs, 3000),
      disconnectTimeout: 100,
      retryStrategy: (tries) => Math.min(tries * 50, 1000),
      reconnectOnError: (error) => {
        const isReplica = options.reconnectOnError!(error);
        if (isReplica) this.#mayBeOutdated = true;
        return isReplica;
      },
    });
    this.#redis.on('ready', () => {
      const { remoteAddress, remotePort } = this.#redis.stream;
      const master = `${remoteAddress} ${remotePort}`;
      if (options.sentinels && master !== (this.#master ?? master)) this.#mayBeOutdated = true;
      this.#master = master;
      if (!this.#mayBeOutdated) return;
      this.#redis.unlink(EVERYTHING).then(
        () => (this.#mayBeOutdated = false),
        () => {},
      );
    });
    this.#redis.on('error', (error) => (this.#lastError = error));
  }

  /** The app starts without Redis too, and the first use reports why it is away. */
  async onBoot(): Promise<void> {
    if (this.#redis.status === 'ready') return;
    const signal = AbortSignal.timeout(this.#timeoutMs);
    await once(this.#redis, 'ready', { signal }).catch(() => {});
  }

  onShutdown(): void {
    this.#redis.disconnect();
  }

  async read(ids: string[]) {
    return (await this.#ready.mget(ids)).map(orUndefined);
  }

  async write(id: string, text: string, ttlMs: number) {
    await this.#ready.set(id, text, 'PX', ttlMs);
  }

  async claim(ids: string[], text: string, ttlMs: number) {
    const texts = await this.#ready.eval(CLAIM, ids.length, ...ids, text, ttlMs);
    return (texts as (string | null)[]).map(orUndefined);
  }

  async remove(ids: string[]) {
    await this.#ready.unlink(ids);
  }

  get #ready(): Redis {
    if (this.#redis.status === 'ready') return this.#redis;
    throw this.#lastError ?? new Error('Redis is not connected.');
  }
}
