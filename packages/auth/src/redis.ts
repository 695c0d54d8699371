import { type Logger, MaxiterError } from '@maxiter/core';
import type { Redis } from 'ioredis';

export async function connectRedis(url: string | undefined, logger: Logger): Promise<Redis> {
  const parsed = URL.parse(url?.trim() ?? '');
  if (!parsed || !/^rediss?:$/.test(parsed.protocol)) {
    throw new MaxiterError(
      'MX_AUTH_REDIS',
      'The driver "redis" needs a URL such as redis://127.0.0.1:6379. Set REDIS_URL or config.url.',
    );
  }
  const { Redis } = await import('ioredis').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = 'The driver "redis" needs its client. Run: pnpm add ioredis';
    throw new MaxiterError('MX_AUTH_REDIS', message, { cause });
  });
  // During an outage requests fail at once, and no command is sent a second time.
  const redis = new Redis(parsed.href, {
    lazyConnect: true,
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
    await redis.connect();
    return redis;
  } catch (error) {
    redis.disconnect();
    const { message, code } = (failure ?? error) as NodeJS.ErrnoException;
    throw new MaxiterError(
      'MX_AUTH_REDIS',
      `Cannot reach Redis at ${parsed.host}: ${message || code}. Check the server and REDIS_URL.`,
    );
  }
}
