import { Instance, Logger, MaxiterError, ModuleConfig, inject, injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { Attempts } from './attempts.ts';
import type { Config } from './config.ts';
import { Driver } from './drivers/driver.ts';
import { Handlers } from './handlers.ts';
import { Schedules } from './schedules/schedules.ts';
import type { Tables } from './tables.ts';
import { type WorkOptions, type WorkSummary, Worker } from './worker.ts';

/** Starts workers, and holds what they share. */
@injectable()
export class Workers {
  constructor(
    private readonly own: Instance,
    private readonly handlers: Handlers,
    readonly db: Database<Tables>,
    readonly driver: Driver,
    readonly attempts: Attempts,
    readonly schedules: Schedules,
    readonly logger: Logger,
    @inject(ModuleConfig) readonly config: Config,
  ) {}

  /** As a run of the queue's instance, so that closing the app stops it and waits for it. */
  work(options: WorkOptions): Promise<WorkSummary> {
    return this.db.outsideAtomic(() =>
      this.own.run((ctx) => new Worker(this, options, ctx.signal).run()),
    );
  }

  /** Those chosen, or else all that the app's jobs name and that earlier versions left. */
  async queues(chosen: readonly string[] = []): Promise<string[]> {
    const declared = this.handlers.all.map(({ queue }) => queue);
    const names = [...new Set(['default', ...declared, ...(await this.driver.queues())])].sort();
    const unknown = chosen.find((name) => !names.includes(name));
    if (unknown === undefined) return chosen.length > 0 ? [...new Set(chosen)] : names;
    throw new MaxiterError(
      'MX_QUEUE_NOT_FOUND',
      `There is no queue "${unknown}". The app has ${names.map((name) => `"${name}"`).join(', ')}.`,
    );
  }
}
