import { command } from '@maxiter/core';
import { z } from 'zod';
import { DueTasks } from '../models/due-tasks.ts';
import { Calendar } from '../services/calendar.ts';

const Options = z.object({ tenant: z.string().optional().describe('Only those of this tenant') });

@command({
  description: 'List the overdue tasks',
  input: Options,
  examples: ['--tenant acme --json'],
})
export class ListOverdue {
  constructor(
    private readonly due: DueTasks,
    private readonly calendar: Calendar,
  ) {}

  run({ tenant }: z.infer<typeof Options>) {
    return this.due.overdue(this.calendar.today(), tenant);
  }
}
