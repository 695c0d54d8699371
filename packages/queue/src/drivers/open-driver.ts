import { type Environment, type Instance, type Logger, MaxiterError } from '@maxiter/core';
import type { Config } from '../config.ts';
import type { QueueDatabase } from '../tables.ts';
import { DatabaseDriver } from './database/database-driver.ts';
import type { Driver } from './driver.ts';

export async function openDriver(
  config: Config,
  db: QueueDatabase,
  { name }: Instance,
  environment: Environment,
  logger: Logger,
): Promise<Driver> {
  if (config.driver === 'database') return new DatabaseDriver(db, config);

  const url = (config.url ?? environment.get('REDIS_URL') ?? '').trim();
  if (!/^rediss?:$/.test(URL.parse(url)?.protocol ?? '')) {
    throw new MaxiterError(
      'MX_QUEUE_URL',
      `The "redis" driver of "${name}" has ${url ? 'a malformed' : 'no'} address. ` +
        'Set REDIS_URL, or url in its config, to redis://host:6379 or rediss://user:password@host.',
    );
  }
  const { RedisDriver } = await import('./redis/redis-driver.ts').catch((cause) => {
    if (cause?.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new MaxiterError(
      'MX_QUEUE_DRIVER',
      `The "redis" driver of "${name}" needs two packages. Install them with: pnpm add bullmq ioredis`,
      { cause },
    );
  });
  return new RedisDriver(url, config.prefix ?? `maxiter:${name}`, db, config, logger);
}
