import { z } from 'zod';

export const Config = z.object({
  title: z.string().default('Blog'),
  /** A line under the title. */
  tagline: z.string().optional(),
  pageSize: z.number().int().min(1).max(100).default(10),
  /** Whether a new title gives a post a new slug, which breaks the links to it. */
  slugFollowsTitle: z.boolean().default(false),
  /** Who may write. With none, whoever is signed in. */
  authorRoles: z.array(z.string()).default([]),
  /** Who may write, and also change and delete the posts of others. */
  editorRoles: z.array(z.string()).default(['editor']),
  /** The work that formatting one post may take. */
  maxMarkdownSteps: z.number().int().min(1).default(500_000),
});
export type Config = z.infer<typeof Config>;
