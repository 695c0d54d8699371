import { z } from 'zod';

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

export const Config = z.object({
  /** Where the day ends after which a task is overdue. */
  timeZone: z
    .string()
    .trim()
    .refine(isTimeZone, 'Give a zone such as Europe/Berlin')
    .default('UTC'),
  /** For each tenant. */
  maxLists: z.number().int().min(1).default(100),
  /** For each list. */
  maxTasks: z.number().int().min(1).default(500),
});
export type Config = z.infer<typeof Config>;
