import { Cron } from 'croner';
import { z } from 'zod';
import { faultsOf } from '../options.ts';

/** When a job repeats: at each multiple of `everyMs`, or by a cron pattern in a zone (UTC by default). */
export type Repeat =
  | { everyMs: number; cron?: undefined; timeZone?: undefined }
  | { cron: string; timeZone?: string; everyMs?: undefined };

const Rule = z
  .strictObject({
    everyMs: z
      .number()
      .int()
      .min(100)
      .max(10 ** 12)
      .optional(),
    cron: z.string().max(500).optional(),
    timeZone: z.string().refine(isTimeZone, 'Name a zone such as Europe/Paris').optional(),
  })
  .refine((it) => (it.everyMs === undefined) !== (it.cron === undefined), 'Give everyMs or cron')
  .refine((it) => !it.timeZone || it.cron !== undefined, 'A timeZone needs a cron pattern');

export function repeatFaults(given: unknown): string[] {
  const { data, error } = Rule.safeParse(given);
  if (error) return faultsOf(error);
  try {
    // Cron would take a text with a colon for a single date.
    if (data.cron?.includes(':')) throw new Error('it has a colon');
    return nextTick(data as Repeat, 0) === null ? [`cron: "${data.cron}" matches no date`] : [];
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^Cron\w*: |\.$/g, '');
    return [`cron: "${data.cron}" is no pattern such as "30 2 * * *" (${reason})`];
  }
}

/** The first tick that is later than `after`, if there is one. */
export function nextTick(
  { everyMs, cron, timeZone = 'UTC' }: Repeat,
  after: number,
): number | null {
  if (everyMs !== undefined) return (Math.floor(after / everyMs) + 1) * everyMs;
  // By croner's own rule, a change of the clocks would skip or double a run of "30 2,14 * * *".
  const pattern = new Cron(cron.trim(), { timezone: timeZone, fixedTimeRule: 'no-wildcard' });
  return pattern.nextRun(new Date(after))?.getTime() ?? null;
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}
