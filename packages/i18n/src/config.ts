import { z } from 'zod';
import { canonicalTag } from './tags.ts';

const Tag = z
  .string()
  .refine(canonicalTag, 'Give a language tag such as de or pt-BR')
  .overwrite((text) => canonicalTag(text) ?? text);
const Name = z.string().regex(/^[\w-]+$/, 'Use letters, digits, _ and -');

export const Config = z.object({
  /** The languages that visitors can have. The first is the default. */
  locales: z.array(Tag).min(1).default(['en']),
  /** What to try for a locale before the default: `{ gl: ['es'] }`. */
  fallbacks: z.record(Tag, z.array(Tag)).default({}),
  /** The query parameter that switches the language. */
  query: Name.default('lang'),
  /** The cookie that remembers the switch. */
  cookie: Name.default('locale'),
  /** Whether a path that begins with a locale, as `/de/about` does, chooses it. */
  path: z.boolean().default(false),
});

export type Config = z.infer<typeof Config>;
