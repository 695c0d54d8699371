import { z } from 'zod';

export const Config = z.object({ pageSize: z.number().int().min(1).max(100).default(50) });
export type Config = z.infer<typeof Config>;
