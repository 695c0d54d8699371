import { MaxiterError } from '@maxiter/core';
import { z } from 'zod';
import type { Keys } from '../disk.ts';
import { type Area, keyOf } from '../keys.ts';
import { IMAGE_TYPES, typeOf } from '../media-types.ts';
import { checkOptions } from '../options.ts';

/** How an image is changed. It is first turned upright, then cropped, rotated and resized. */
export interface Variant {
  /** With only one of `width` and `height`, the shape is kept and nothing is enlarged. */
  width?: number;
  height?: number;
  /** With both: cut to fill the box (the default), padded to fill it, or shrunk to lie inside it. */
  fit?: 'cover' | 'contain' | 'inside';
  /** The part to keep, in pixels of the upright image. */
  crop?: { left: number; top: number; width: number; height: number };
  /** Degrees, clockwise. */
  rotate?: number;
  /** `webp` by default. */
  format?: 'webp' | 'jpeg' | 'png' | 'avif';
  /** From 1 to 100. */
  quality?: number;
  /** Such as `#fff`, for padding, corners and gaps. Clear by default, and white in a JPEG. */
  background?: string;
  /** Of a collage. By default as many as make it square. */
  columns?: number;
  /** Pixels between the images of a collage. */
  gap?: number;
}

const MAX_TILES = 16;
const side = z.number().int().min(1).max(8192);
const offset = z.number().int().min(0);

export const VariantSchema = z
  .strictObject({
    width: side,
    height: side,
    fit: z.enum(['cover', 'contain', 'inside']),
    crop: z.strictObject({
      left: offset,
      top: offset,
      width: offset.min(1),
      height: offset.min(1),
    }),
    rotate: z.number().min(-360).max(360),
    format: z.enum(['webp', 'jpeg', 'png', 'avif']),
    quality: z.number().int().min(1).max(100),
    background: z
      .string()
      .regex(/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i, 'expected a colour such as #fff'),
    columns: z.number().int().min(1).max(MAX_TILES),
    gap: offset.max(256),
  })
  .partial();

/** A file, a variant of an image, or a collage of several. */
export interface Target {
  paths: [string, ...string[]];
  variant: Variant | undefined;
}

/** The columns and rows of a collage, and the size of each cell. */
export function gridOf(count: number, { width = 0, height = 0, gap = 0, ...variant }: Variant) {
  const columns = Math.min(count, variant.columns ?? Math.ceil(Math.sqrt(count)));
  const rows = Math.ceil(count / columns);
  const share = (length: number, cells: number) => Math.floor((length - gap * (cells - 1)) / cells);
  return { columns, cell: { width: share(width, columns), height: share(height, rows) } };
}

export const givenOf = (variant: Variant): Variant | undefined =>
  Object.values(variant).some((value) => value !== undefined) ? variant : undefined;

export function targetOf(area: Area, keys: Keys, options: Variant = {}): Target {
  const paths = [keys].flat().map((key) => area.path(key)) as Target['paths'];
  const variant = givenOf(checkOptions(VariantSchema, options, 'The options of an image'));
  const refuse = (fault: string): never => {
    throw new MaxiterError('MX_STORAGE_OPTIONS', fault);
  };
  if (paths.length === 0 || paths.length > MAX_TILES) {
    refuse(`A collage takes 1 to ${MAX_TILES} images, not ${paths.length}.`);
  }
  if (paths.length > 1) {
    const { cell } = gridOf(paths.length, variant ?? {});
    if (cell.width < 1 || cell.height < 1) {
      refuse('A collage needs a width and a height with room for its images and gaps.');
    }
  }
  const other = variant && paths.find((path) => !IMAGE_TYPES.includes(typeOf(path)));
  if (other) {
    refuse(`"${keyOf(other)}" has no variants. They are made of ${IMAGE_TYPES.join(', ')}.`);
  }
  return { paths, variant };
}
