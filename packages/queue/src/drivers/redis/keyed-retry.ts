import type { Retried } from '../driver.ts';
import { SCORE_PER_MS } from './bull-jobs.ts';
import type { RedisLink } from './redis-link.ts';

// A key whose job is gone is free, as it is to BullMQ.
const SCRIPT = `
local job, failed, delayed, key = unpack(KEYS)
local id, score, prefix = unpack(ARGV)
if not redis.call('ZSCORE', failed, id) then return 0 end
local holder = redis.call('GET', key)
if holder and holder ~= id and redis.call('EXISTS', prefix .. holder) == 1 then return holder end
redis.call('SET', key, id)
redis.call('ZREM', failed, id)
redis.call('HDEL', job, 'finishedOn', 'processedOn', 'failedReason', 'atm', 'ats', 'stc')
redis.call('ZADD', delayed, score, id)
return 1`;

/**
 * Gives a failed job its key and its attempts again, and leaves it delayed but due. BullMQ's own
 * retry ignores the key, and a crash between two steps would leave a failed job holding it.
 */
export async function reviveWithKey(
  link: RedisLink,
  name: string,
  id: string,
  key: string,
): Promise<Retried> {
  const queue = link.queue(name);
  const keys = [id, 'failed', 'delayed', `de:${key}`].map((each) => queue.toKey(each));
  const values = [id, Date.now() * SCORE_PER_MS, queue.toKey('')];
  const answer = await link.redis.eval(SCRIPT, keys.length, ...keys, ...values);
  return typeof answer === 'string' ? { heldBy: answer } : answer === 1;
}
