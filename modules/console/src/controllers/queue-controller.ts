import { type Context, controller, type InputOf, post } from '@maxiter/core';
import { z } from 'zod';
import { Jobs } from '../services/jobs.ts';
import { backToJobs } from './notices.ts';
import { unlisted } from './options.ts';

const Named = z.object({ name: z.string().min(1).max(1000) });
const named = { ...unlisted, input: Named };

@controller()
export class QueueController {
  constructor(private readonly jobs: Jobs) {}

  @post('/queues/pause', named)
  async pause({ name }: InputOf<typeof Named>, ctx: Context) {
    await this.jobs.pause(name);
    return backToJobs(ctx, 'paused');
  }

  @post('/queues/resume', named)
  async resume({ name }: InputOf<typeof Named>, ctx: Context) {
    await this.jobs.resume(name);
    return backToJobs(ctx, 'resumed');
  }

  @post('/schedules/pause', named)
  async pauseSchedule({ name }: InputOf<typeof Named>, ctx: Context) {
    await this.jobs.pauseSchedule(name);
    return backToJobs(ctx, 'schedulePaused');
  }

  @post('/schedules/resume', named)
  async resumeSchedule({ name }: InputOf<typeof Named>, ctx: Context) {
    await this.jobs.resumeSchedule(name);
    return backToJobs(ctx, 'scheduleResumed');
  }

  @post('/schedules/remove', named)
  async removeSchedule({ name }: InputOf<typeof Named>, ctx: Context) {
    await this.jobs.removeSchedule(name);
    return backToJobs(ctx, 'scheduleRemoved');
  }
}
