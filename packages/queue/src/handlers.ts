import { type Context, Instance, MaxiterError, injectable } from '@maxiter/core';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { z } from 'zod';
import { type Declared, type JobClass, JobSettings, type RunningJob, declaredBy } from './job.ts';

type Run = (payload: never, ctx: Context, job: RunningJob) => unknown;
type Settings = Omit<z.infer<typeof JobSettings>, 'input' | 'repeat'>;

/** One job of one instance. */
export interface Handler extends Settings, Pick<Declared, 'input' | 'repeat'> {
  /** Such as `news:notify`. Stored with each job. */
  name: string;
  localName: string;
  instance: Instance;
  type?: JobClass;
  run: Run;
}

/** The jobs that this version of the app can run. */
@injectable()
export class Handlers {
  readonly byName = new Map<string, Handler>();

  constructor(own: Instance) {
    for (const instance of own.importers) {
      for (const [name, type] of Object.entries(instance.declared('jobs') ?? {})) {
        const run: Run = (payload, ctx, job) => instance.resolve(type).run(payload, ctx, job);
        this.define(instance, name, run, declaredBy(type)!).type = type;
      }
    }
  }

  get all(): Handler[] {
    return [...this.byName.values()];
  }

  define(instance: Instance, localName: string, run: Run, declared: Declared): Handler {
    const name = `${instance.name}:${localName}`;
    if (this.byName.has(name)) {
      throw new MaxiterError('MX_JOB_DUPLICATE', `There are two jobs "${name}". Rename one.`);
    }
    const { input, repeat } = declared;
    const handler = {
      ...JobSettings.parse(declared),
      input,
      repeat,
      name,
      localName,
      instance,
      run,
    };
    this.byName.set(name, handler);
    return handler;
  }

  /** By its full name. That of the app's own jobs may lack `app:`. */
  named(name: string): Handler {
    const handler = this.byName.get(name) ?? this.byName.get(`app:${name}`);
    if (handler) return handler;
    const names = this.all.flatMap((each) => (each.type ? `"${each.name}"` : []));
    throw new MaxiterError(
      'MX_JOB_UNKNOWN',
      `There is no job "${name}". The app has ${names.join(', ') || 'none'}.`,
    );
  }

  /** An instance's own job. The root may also add one that only one other instance has. */
  of(instance: Instance, type: JobClass): Handler {
    const holders = this.all.filter((each) => each.type && each.type === type);
    const own = holders.find((each) => each.instance.name === instance.name);
    const isRoot = instance.parent === undefined;
    if (own ?? (isRoot && holders.length === 1)) return own ?? holders[0]!;
    const names = holders.map(({ name }) => `"${name}"`).join(' and ');
    const advice =
      holders.length === 0
        ? 'List the class in the jobs of its module.'
        : isRoot
          ? `It could be ${names}. Add it by name, with QueueAdmin.`
          : `It is ${names}. Have that module export a service that adds it.`;
    throw new MaxiterError(
      'MX_JOB_UNKNOWN',
      `${type?.name ?? type} is not among the jobs of "${instance.name}". ${advice}`,
    );
  }
}

/** Gives the payload as `run` takes it. */
export async function validate({ name, input }: Handler, payload: unknown): Promise<unknown> {
  if (!input) return payload;
  const result = await input['~standard'].validate(payload);
  if (!result.issues) return result.value;
  const faults = result.issues.slice(0, 10).map((issue) => {
    const path = pathOf(issue);
    return `${path && `${path}: `}${issue.message}`;
  });
  throw new MaxiterError(
    'MX_JOB_PAYLOAD',
    `The payload of "${name}" does not fit its schema. ${faults.join('; ')}.`,
  );
}

const pathOf = ({ path = [] }: StandardSchemaV1.Issue) =>
  Array.from(path, (step) => String(typeof step === 'object' ? step.key : step)).join('.');
