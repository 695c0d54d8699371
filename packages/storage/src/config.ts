import { z } from 'zod';

const count = z.number().int().min(1);

const DiskConfig = z.strictObject({
  /** `folder:<path>`, `s3://…`, `ftps://…` or `ftp://…`. A folder under `data/` by default. */
  url: z.string().optional(),
  /** Where something else, such as a CDN, serves the disk's `public/` folder. */
  publicUrl: z.string().optional(),
});

export const Config = z.object({
  ...DiskConfig.shape,
  /** Further disks, by name. */
  disks: z.record(z.string(), DiskConfig).default({}),
  /** How long an S3 or FTP server may stay silent. */
  timeoutMs: count.max(2 ** 31 - 1).default(30_000),
  /** How long a browser may keep a public file without asking again. */
  maxAgeMs: z.number().int().min(0).default(3_600_000),
  /** The most pixels of an image that is read or made. */
  maxPixels: count.default(50_000_000),
  /** The most bytes of an image that is read. */
  maxImageBytes: count.default(50 * 1024 * 1024),
  /** The most passes of a progressive JPEG. */
  maxImageScans: count.default(100),
  /** Where resumable uploads lie until they are whole. */
  resumableFolder: z.string().optional(),
  /** How long after its start an upload can be resumed. */
  resumableMs: count.default(86_400_000),
});

export type Config = z.infer<typeof Config>;
export type DiskConfig = z.infer<typeof DiskConfig>;
