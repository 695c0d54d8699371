import { command } from '@maxiter/core';
import { z } from 'zod';
import { AsJson, QueueCommand } from './job-commands.ts';
import { json } from './printing.ts';

const Named = z.object({ name: z.string().describe("The schedule's name") });

@command({ description: 'List the repeating jobs', input: AsJson })
class List extends QueueCommand {
  async run({ json: asJson }: z.infer<typeof AsJson>) {
    const schedules = await this.admin.schedules();
    if (asJson) return this.output.line(json(schedules, 2));
    if (schedules.length === 0) return this.output.line('No schedules.');
    this.output.table(
      schedules.map(({ name, repeat, orphaned, paused, nextAt, lastAt }) => ({
        schedule: name,
        repeats: repeat.cron
          ? `${repeat.cron} ${repeat.timeZone ?? 'UTC'}`
          : `every ${repeat.everyMs} ms`,
        next: orphaned ? 'orphaned' : paused ? 'paused' : nextAt,
        last: lastAt,
      })),
    );
  }
}

@command({ description: 'Keep a schedule from adding jobs', input: Named, args: ['name'] })
class Pause extends QueueCommand {
  async run({ name }: z.infer<typeof Named>) {
    await this.admin.pauseSchedule(name);
    this.output.line(`Paused ${name}.`);
  }
}

@command({ description: 'Let a schedule add jobs again', input: Named, args: ['name'] })
class Resume extends QueueCommand {
  async run({ name }: z.infer<typeof Named>) {
    await this.admin.resumeSchedule(name);
    this.output.line(`Resumed ${name}.`);
  }
}

@command({ description: 'Remove a schedule', input: Named, args: ['name'] })
class Remove extends QueueCommand {
  async run({ name }: z.infer<typeof Named>) {
    await this.admin.removeSchedule(name);
    this.output.line(`Removed ${name}.`);
  }
}

export const scheduleCommands = {
  'schedule list': List,
  'schedule pause': Pause,
  'schedule resume': Resume,
  'schedule remove': Remove,
};
