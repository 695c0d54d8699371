import { type Context, defineModule } from '@maxiter/core';
import { database } from '@maxiter/database';
import { z } from 'zod';
import { type Queue, type RunningJob, job, queue } from '../src/index.ts';

const Notice = z.object({ id: z.number(), at: z.coerce.date().optional() });

@job({ input: Notice, retries: 5 })
class Notify {
  async run(_notice: z.infer<typeof Notice>, _ctx: Context, _job: RunningJob) {}
}

@job({ repeat: { cron: '30 2 * * *', timeZone: 'America/New_York' } })
class Sweep {
  run() {}
}

@job()
class Tidy {
  run(_payload: void, _ctx: Context) {}
}

// @ts-expect-error The parameter disagrees with the schema.
@job({ input: Notice })
class Mistyped {
  run(_notice: { id: string }) {}
}

// @ts-expect-error A payload needs a schema.
@job()
class Unchecked {
  run(_notice: { id: number }) {}
}

// @ts-expect-error What `add` would be given, the schema would refuse.
@job({ input: z.string().transform(Number) })
class Transforming {
  run(_n: number) {}
}

// @ts-expect-error The repeated payload disagrees with the schema.
@job({ input: Notice, repeat: { everyMs: 1000, payload: { id: 'one' } } })
class Repeated {
  run(_notice: z.infer<typeof Notice>) {}
}

defineModule({
  name: 'blog',
  imports: [database, queue],
  jobs: { notify: Notify, sweep: Sweep, Tidy, Mistyped, Unchecked, Transforming, Repeated },
});
queue({ config: { leaseMs: 1000 } });

declare const jobs: Queue;
await jobs.add(Notify, { id: 1 }, { delayMs: 5 });
await jobs.add(Sweep);
await jobs.add(Tidy, undefined, { uniqueKey: 'tidy' });
await jobs.addMany(Notify, [{ payload: { id: 1 }, priority: 2 }]);
await jobs.addMany(Sweep, [{ delayMs: 5 }]);
await jobs.schedule(Notify, 'daily', { cron: '@daily' }, { id: 1 });
await jobs.schedule(Sweep, 'often', { everyMs: 1000 });
// @ts-expect-error A wrong payload.
await jobs.add(Notify, { id: '1' });
// @ts-expect-error No payload.
await jobs.add(Notify);
// @ts-expect-error A payload for a job that takes none.
await jobs.add(Sweep, { id: 1 });
// @ts-expect-error A wrong payload in a batch.
await jobs.addMany(Notify, [{ payload: {} }]);
// @ts-expect-error No payload in a batch.
await jobs.addMany(Notify, [{}]);
// @ts-expect-error Both kinds of rule.
await jobs.schedule(Sweep, 'often', { everyMs: 1000, cron: '@daily' });
