import { BenchError } from '../bench-error.ts';
import { startRedis } from '../redis.ts';
import { alternate } from '../rounds.ts';
import { launch } from '../server.ts';
import type { Method } from '../workload.ts';

type Report = Record<'added' | 'drained' | 'completed' | 'count', number>;

/** A new process adds jobs one by one to an empty store, and then works them off. */
export function jobRun({ onRedis = false } = {}): Method {
  return {
    metrics: [
      { key: 'added', heading: 'added/s', decimals: 0, better: 'higher' },
      { key: 'drained', heading: 'drained/s', decimals: 0, better: 'higher' },
    ],

    measure: (contenders, settings) =>
      alternate(contenders, settings, async (contender) => {
        await using redis = onRedis ? await startRedis(settings.cores?.load) : undefined;
        const env = redis && { REDIS_URL: redis.url };
        await using report = await launch<Report>(contender, settings.cores?.server, env);
        const { added, drained, completed, count } = report;
        if (completed >= count) return { added, drained };
        throw new BenchError(
          `${contender.name} stored ${completed} of ${count} jobs as completed.`,
        );
      }),
  };
}
