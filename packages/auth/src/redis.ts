import { once } from 'node:events';
import { type Logger, MaxiterError } from '@maxiter/core';
import type { Redis } from 'ioredis';
import { redisAddress } from './redis-address.ts';

export async function connectRedis(url: string | undefined, logger: Logger): Promise<Redis> {
  const address = redisAddress(url?.trim() ?? '');
  if (!address) {
    throw new MaxiterError(
      'MX_AUTH_REDIS',
      'The driver "redis" needs a URL such as redis://127.0.0.1:6379 or redis+sentinel://host1:26379,host2:26379/master-name. Set REDIS_URL or config.url.',
    );
  }
  const { Redis } = await import('ioredis').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = 'The driver "redis" needs its client. Run: pnpm add ioredis';
    throw new MaxiterError('MX_AUTH_REDIS', message, { cause });
  });
  // During an outage requests fail at once, and no command is sent a second time.
  const redis = new Redis(address.url, {
    ...address.options,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    commandTimeout: 5000,
  });
  let failure: Error | undefined;
  let connected = false;
  redis.on('ready', () => (connected = true));
  redis.on('error', (err) => {
    if (connected) logger.error({ err }, 'The connection to Redis is lost');
    [failure, connected] = [err, false];
  });
  try {
    // connect() would wait for good while no sentinel answers.
    await once(redis, 'ready', { signal: AbortSignal.timeout(30_000) });
    return redis;
  } catch (error) {
    redis.disconnect();
    const { message, code } = (failure ?? error) as NodeJS.ErrnoException;
    throw new MaxiterError(
      'MX_AUTH_REDIS',
      `Cannot reach Redis at ${address.label}: ${message || code}. Check the server and REDIS_URL.`,
    );
  }
}
