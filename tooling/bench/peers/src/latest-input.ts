import { z } from 'zod';

export const Latest = z.object({ limit: z.number().int().min(1).max(50) });

/** The same rules for a query string, where the number arrives as text. */
export const LatestQuery = z.object({ limit: z.coerce.number().int().min(1).max(50) });
