import { MaxiterError } from '@maxiter/core';
import { z } from 'zod';

// Timers fire at once for anything longer.
export const Duration = z
  .number()
  .int()
  .min(0)
  .max(2 ** 31 - 1);

export const MAX_PRIORITY = 1000;
export const Priority = z.number().int().min(-MAX_PRIORITY).max(MAX_PRIORITY);
export const Concurrency = z.number().int().min(1).max(1000);
export const QueueName = z
  .string()
  .regex(/^\w[\w-]{0,63}$/, 'Use up to 64 letters, digits, "_" and "-"');

export const faultsOf = (error: z.ZodError | undefined): string[] =>
  error?.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': ')) ??
  [];

export const optionsError = (call: string, faults: string[]) =>
  new MaxiterError('MX_QUEUE_OPTIONS', `${call} was given invalid options. ${faults.join('; ')}.`);

export function parseOptions<T>(call: string, schema: z.ZodType<T>, given: unknown): T {
  const { data, error } = schema.safeParse(given);
  if (error) throw optionsError(call, faultsOf(error));
  return data;
}
