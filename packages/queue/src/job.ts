import { type Context, injectable } from '@maxiter/core';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { z } from 'zod';
import { Duration, Priority, QueueName, faultsOf } from './options.ts';
import { type Repeat, repeatFaults } from './schedules/repeat.ts';

/** The third argument of a job's `run`. */
export interface RunningJob {
  /** The same in every attempt, so it can serve as an idempotency key. */
  readonly id: string;
  /** 1, plus one for each earlier attempt that failed. */
  readonly attempt: number;
  /** The tick of the schedule that added it, if one did. */
  readonly scheduledAt: Date | undefined;
  /** Stores how far it has come, from 0 to 100. */
  progress(percent: number): Promise<void>;
}

/** A class whose `run` is a job. What `run` returns is stored as the result. */
export type JobClass<Payload = never> = new (...injected: never[]) => {
  run: (payload: Payload, ctx: Context, job: RunningJob) => unknown;
};

/** What a job's `run` takes, and so what `add` must be given. */
export type PayloadOf<Job extends JobClass> =
  Parameters<InstanceType<Job>['run']> extends [] ? void : Parameters<InstanceType<Job>['run']>[0];

/** How a job runs. */
export interface JobOptions<Payload = unknown> {
  /** Further attempts after the first has failed. 3 by default. */
  retries?: number;
  /** The wait before the first retry, which doubles for each further one. 1,000 by default. */
  backoffMs?: number;
  /** Aborts `ctx.signal` and fails the attempt. None by default. */
  timeoutMs?: number;
  /** The named queue that it waits in. `default` by default. */
  queue?: string;
  /** From -1,000 to 1,000; the highest in a queue starts first. 0 by default. */
  priority?: number;
  /** Its payload is never shown, and the job is deleted as soon as it has succeeded. */
  secret?: boolean;
  /** Adds it again and again, once for each instance. */
  repeat?: Repeat & { payload?: Payload };
}

type Output<Schema> = Schema extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<Schema> : void;

// `add` takes its payload's type from `run`, and validates it.
type Repeatable<Schema> = Schema extends StandardSchemaV1
  ? [Output<Schema>] extends [StandardSchemaV1.InferInput<Schema>]
    ? unknown
    : "A job's schema must accept its own output. Transform the value inside run()."
  : unknown;

export type Declared = JobOptions & { input?: StandardSchemaV1 };

const JOB = 'maxiter:job';

/** Describes a class that a module lists in `jobs`. It needs no `@injectable()`. */
export function job<Schema extends StandardSchemaV1 | undefined = undefined>(
  options: JobOptions<Output<Schema>> & { input?: Schema & Repeatable<Schema> } = {},
) {
  return (target: JobClass<Output<Schema>>): void => {
    injectable()(target);
    Reflect.defineMetadata(JOB, options, target);
  };
}

export const declaredBy = (type: JobClass): Declared | undefined => Reflect.getMetadata(JOB, type);

export const JobSettings = z.strictObject({
  input: z.custom((schema) => '~standard' in Object(schema), 'Give a Standard Schema').optional(),
  retries: z.number().int().min(0).default(3),
  backoffMs: Duration.default(1000),
  timeoutMs: Duration.min(1).optional(),
  queue: QueueName.default('default'),
  priority: Priority.default(0),
  secret: z.boolean().default(false),
  repeat: z.looseObject({}).optional(),
});

export function checkJobs(jobs: unknown): string[] {
  if (typeof jobs !== 'object' || jobs === null || Array.isArray(jobs)) {
    return ['It must be an object such as { notify: Notify }.'];
  }
  const names = new Map<JobClass, string>();
  return Object.entries(jobs).flatMap(([name, type]: [string, JobClass]) => {
    if (!/^\w[\w.-]{0,63}$/.test(name))
      return `"${name}" must be up to 64 letters, digits, "_", "-" and ".".`;
    const declared = typeof type?.prototype?.run === 'function' ? declaredBy(type) : undefined;
    if (!declared) return `"${name}" must be a class with @job() and a run() method.`;
    if (names.has(type)) return `"${names.get(type)}" and "${name}" are one class. List it once.`;
    names.set(type, name);

    const { payload: _, ...repeat } = declared.repeat ?? {};
    const faults = [
      ...faultsOf(JobSettings.safeParse(declared).error),
      ...(declared.repeat ? repeatFaults(repeat) : []),
    ];
    return faults.map((fault) => `The @job() of "${name}" is invalid. ${fault}.`);
  });
}
