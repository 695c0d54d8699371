import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { rateOf, tell } from '../../../dist/servers/announce.js';
import { JOB_CONCURRENCY, JOB_COUNT } from '../../../dist/servers/content.js';

const connection = new Redis(process.env.REDIS_URL!, { maxRetriesPerRequest: null });
const queue = new Queue('default', { connection });
await queue.waitUntilReady();

const added = await rateOf(JOB_COUNT, async () => {
  for (let at = 0; at < JOB_COUNT; at++) await queue.add('empty', {});
});

const drained = await rateOf(JOB_COUNT, async () => {
  const { promise, resolve } = Promise.withResolvers<void>();
  let runs = 0;
  const run = async () => void (++runs === JOB_COUNT && resolve());
  const worker = new Worker('default', run, { connection, concurrency: JOB_CONCURRENCY });
  await promise;
  await worker.close();
});
const completed = await queue.getCompletedCount();
await queue.close();
connection.disconnect();
tell({ added, drained, completed, count: JOB_COUNT });
