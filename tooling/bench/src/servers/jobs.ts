import { createApp, defineApp } from '@maxiter/core';
import { database } from '@maxiter/database';
import { job, Queue, QueueAdmin, queue } from '@maxiter/queue';
import { flag, rateOf, tell } from './announce.ts';
import { JOB_COUNT } from './content.ts';

const count = flag('--jobs', JOB_COUNT);
const backlog = flag('--backlog', 0);
const finished = new AbortController();
let runs = 0;

@job()
class Empty {
  run() {
    if (++runs === count) finished.abort();
  }
}

const app = await createApp(
  defineApp({
    imports: [queue],
    modules: [
      database(),
      queue({ config: { driver: process.env.REDIS_URL ? 'redis' : 'database' } }),
    ],
    jobs: { empty: Empty },
  }),
);
if ((await app.run(['migrate'])) !== 0) throw new Error('The migration failed.');
const [jobs, admin] = [app.resolve(Queue), app.resolve(QueueAdmin)];

for (let added = 0; added < backlog; added += 10_000) {
  await jobs.addMany(
    Empty,
    Array.from({ length: 10_000 }, () => ({})),
  );
}
const added = await rateOf(count, async () => {
  for (let at = 0; at < count; at++) await jobs.add(Empty);
});
const drained = await rateOf(count, () => admin.work({ signal: finished.signal }));
const [stats] = await admin.stats();
await app.close();
tell({ added, drained, completed: stats!.completed, count });
