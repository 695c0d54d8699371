import { z } from 'zod';
import { isActive } from '../media-types.ts';
import { checkOptions } from '../options.ts';

/** What an upload must be, and where it goes. */
export interface UploadRules {
  /** Media types such as `application/pdf` or `video/*`, judged by content. */
  types: readonly string[];
  /** 10 MiB by default. */
  maxBytes?: number;
  /** Such as `public/covers`. `uploads` by default. */
  folder?: string;
}

/** An upload that has passed its checks and lies on the disk. */
export interface StoredFile {
  /** The folder, a random name, and the extension of what the file really is. */
  key: string;
  /** What the client called it, without any path. Only for showing. */
  name: string;
  /** The media type of its content. */
  type: string;
  size: number;
}

const MediaType = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^(\*\/\*|[a-z]+\/(\*|[\w.+-]+))$/, 'expected a media type such as image/png or video/*')
  .refine((type) => !isActive(type), 'a browser could run that type; take it as text/plain')
  .transform((type) => (type === 'image/jpg' ? 'image/jpeg' : type));

const Rules = z.strictObject({
  types: z.array(MediaType).min(1),
  maxBytes: z
    .number()
    .int()
    .min(1)
    .default(10 * 1024 * 1024),
  folder: z.string().default('uploads'),
});

export type Rules = z.infer<typeof Rules>;

export const checkRules = (rules: UploadRules): Rules =>
  checkOptions(Rules, rules, 'The rules of an upload');
