import { type Environment, type Instance, MaxiterError } from '@maxiter/core';
import type { Config } from '../config.ts';
import { MemoryStore } from './memory.ts';
import { redisAddress } from './redis-address.ts';
import type { Store } from './store.ts';
import type { TableStore } from './table.ts';

export async function openStore(
  config: Config,
  { name }: Instance,
  environment: Environment,
  table: TableStore | undefined,
): Promise<Store> {
  const lacks = (what: string, cause?: unknown) =>
    new MaxiterError('MX_CACHE_DRIVER', `The "${config.driver}" driver of "${name}" ${what}`, {
      cause,
    });

  if (config.driver === 'memory') return new MemoryStore(config.maxBytes);
  if (config.driver === 'database') {
    if (table) return table;
    throw lacks('needs its table. Add cacheTable() to the app\'s modules, and run "migrate".');
  }

  const url = (config.url ?? environment.get('REDIS_URL') ?? '').trim();
  const address = redisAddress(url);
  if (!address) {
    throw lacks(
      `has ${url ? 'a malformed' : 'no'} address. Set REDIS_URL, or url in its config, to redis://host:6379 or redis+sentinel://host1:26379,host2:26379/master-name.`,
    );
  }
  const { RedisStore } = await import('./redis.ts').catch((cause) => {
    if (cause?.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw lacks('needs a package. Install it with: pnpm add ioredis', cause);
  });
  return new RedisStore(address, config.prefix ?? `maxiter:${name}`, config.timeoutMs);
}
