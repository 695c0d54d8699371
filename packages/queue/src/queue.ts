import { type Background, type Instance, currentContext } from '@maxiter/core';
import type { Driver } from './drivers/driver.ts';
import type { Handler, Handlers } from './handlers.ts';
import { type JobRecord, recordOf } from './job-record.ts';
import type { JobClass, PayloadOf } from './job.ts';
import type { AddOptions, BatchEntry, Producer } from './producer.ts';
import type { Repeat } from './schedules/repeat.ts';
import { type Schedules, scheduleName } from './schedules/schedules.ts';

type AddArguments<Payload> = undefined extends Payload
  ? [payload?: Payload, options?: AddOptions]
  : [payload: Payload, options?: AddOptions];

/** Adds the jobs of the instance that injects it. Inside `atomic`, they exist only if it commits. */
export abstract class Queue {
  /** Validates the payload, stores the job with the running context, and gives its id. */
  abstract add<Job extends JobClass>(
    job: Job,
    ...rest: AddArguments<PayloadOf<Job>>
  ): Promise<string>;

  /** Adds all or none, and gives their ids in order. */
  abstract addMany<Job extends JobClass>(
    job: Job,
    entries: readonly BatchEntry<PayloadOf<Job>>[],
  ): Promise<string[]>;

  /** A job's state, progress and result, if it is this instance's and the running tenant's. */
  abstract get(id: string): Promise<JobRecord | undefined>;

  /** Removes such a job. False if there is none, or if it is running. */
  abstract remove(id: string): Promise<boolean>;

  /** Repeats a job for the running tenant. The same key replaces the earlier schedule. */
  abstract schedule<Job extends JobClass>(
    job: Job,
    key: string,
    repeat: Repeat,
    ...payload: undefined extends PayloadOf<Job> ? [PayloadOf<Job>?] : [PayloadOf<Job>]
  ): Promise<void>;

  /** Ends what `schedule` began. False if there was no such schedule. */
  abstract unschedule(job: JobClass, key: string): Promise<boolean>;
}

export function queueOf(
  instance: Instance,
  handlers: Handlers,
  producer: Producer,
  driver: Driver,
  schedules: Schedules,
): Queue {
  const found = new Map<JobClass, Handler>();
  const handlerOf = (job: JobClass) =>
    found.get(job) ?? found.set(job, handlers.of(instance, job)).get(job)!;

  async function get(id: string): Promise<JobRecord | undefined> {
    const job = await driver.get(String(id));
    const inReach = instance.parent === undefined || job?.name.startsWith(`${instance.name}:`);
    if (!job || !inReach || job.context.tenant !== currentContext()?.tenant) return undefined;
    return recordOf(job);
  }

  return {
    add: async (job, ...[payload, options]) => producer.add(handlerOf(job), payload, options),
    addMany: async (job, entries) => producer.addMany(handlerOf(job), entries),
    get,
    remove: async (id) => (await get(id)) !== undefined && driver.remove(String(id)),
    schedule: async (job, key, repeat, ...[payload]) =>
      schedules.set(handlerOf(job), key, payload, repeat),
    unschedule: async (job, key) =>
      schedules.delete(scheduleName(handlerOf(job), key, currentContext()?.tenant)),
  };
}

/** Its callers cannot say what their payloads hold, so all of it is secret. */
export function backgroundOf(
  instance: Instance,
  handlers: Handlers,
  producer: Producer,
): Background {
  return {
    define(name, run, { retries } = {}) {
      const handler = handlers.define(instance, name, (payload, ctx) => run(payload, ctx), {
        retries,
        secret: true,
      });
      return async (payload) => void (await producer.add(handler, payload));
    },
  };
}
