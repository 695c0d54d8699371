import { z } from 'zod';

/** The console is no part of the app's API. */
export const unlisted = { openapi: false } as const;

export const Search = z.string().max(200).optional();
export const Id = z.object({ id: z.string().max(200) });
