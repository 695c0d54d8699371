import { z } from 'zod';

export const Id = z.object({ id: z.number().int() });
export const Listing = z.object({ page: z.number().int().default(1) });

/** What a form or a client may set. */
export const Draft = z.object({
{% for (const field of fields) { -%}
  {%= field.name %}: {%= field.input %}{%= field.optional ? '.nullish()' : '' %},
{% } -%}
});
export const Replacement = Draft.extend(Id.shape);
export const Changes = Draft.partial().extend(Id.shape);

/** What leaves as JSON. */
export const Stored = z.object({
  id: z.number(),
{% for (const field of fields) { -%}
  {%= field.name %}: {%= field.output %}{%= field.optional ? '.nullable()' : '' %},
{% } -%}
  created_at: z.date(),
  updated_at: z.date(),
});
export const StoredPage = z.object({
  items: z.array(Stored),
  page: z.number(),
  pages: z.number(),
  total: z.number(),
});
