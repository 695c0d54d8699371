import { z } from 'zod';

export const Config = z.object({
  title: z.string().default('Blog'),
  /** A line under the title. */
  tagline: z.string().optional(),
  pageSize: z.number().int().min(1).max(100).default(10),
});
export type Config = z.infer<typeof Config>;
