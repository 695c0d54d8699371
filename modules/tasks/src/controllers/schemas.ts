import { z } from 'zod';
import { PRIORITIES, STATUSES } from '../models/tables.ts';

export const Id = z.object({ id: z.number().int() });

export const Details = z.object({
  title: z
    .string()
    .trim()
    .min(1, 'Say what is to be done.')
    .max(200, 'Use 200 characters at most.'),
  priority: z.enum(PRIORITIES),
  status: z.enum(STATUSES),
  due_on: z.iso
    .date('Give a date such as 2026-03-08.')
    .refine((day) => day >= '1000', 'Give a date such as 2026-03-08.')
    .nullable(),
});

/** What leaves as JSON. */
export const Task = z.object({
  ...Id.shape,
  list_id: z.number(),
  ...Details.shape,
  overdue: z.boolean(),
  version: z.number(),
});
export const List = Id.extend({ name: z.string() });
