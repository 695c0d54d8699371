import { MaxiterError } from '@maxiter/core';
import type { z } from 'zod';

/** Options are the programmer's, so a wrong one is no 422. */
export function checkOptions<T>(schema: z.ZodType<T>, options: unknown, what: string): T {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) =>
    [path.join('.'), message].filter(Boolean).join(': '),
  );
  throw new MaxiterError('MX_STORAGE_OPTIONS', `${what} are wrong. ${faults.join('; ')}.`);
}
