import { hash } from 'node:crypto';
import { inject, injectable, MaxiterError, ModuleConfig } from '@maxiter/core';
import type { Config } from '../config.ts';
import { sizeText, toStream } from '../content.ts';
import { keyOf } from '../keys.ts';
import { withPeers } from '../peers.ts';
import { SharedRuns, Slots } from '../slots.ts';
import { type Volume, variantsOf } from '../volume.ts';
import type { Target, Variant } from './variant.ts';

const loadSharp = () => withPeers('Work on images', 'sharp', () => import('./render.ts'));

/** Makes each variant once, and keeps it on the disk of its image. */
@injectable()
export class Variants {
  /** sharp shares Node's four worker threads with the file system, which must not starve. */
  readonly #slots = new Slots(2);
  readonly #making = new SharedRuns<void>();

  constructor(@inject(ModuleConfig) private readonly config: Config) {}

  /** Where the target lies, once it has been made. */
  async pathOf(volume: Volume, { paths, variant }: Target): Promise<string> {
    if (!variant) return paths[0];
    const sources = await Promise.all(paths.map((path) => volume.info(path)));
    const fault = sources.map(({ size }) => this.#faultOfSize(size)).find(Boolean);
    if (fault) throw failure(paths, fault);

    // With the sources' versions, so that an image changed behind the app's back is made again.
    const version = JSON.stringify([paths, sources.map(({ etag }) => etag), variant]);
    const name = `${hash('sha256', version).slice(0, 32)}.${variant.format ?? 'webp'}`;
    const path = `${variantsOf(paths[0])}/${name}`;
    await this.#making.run(`${volume.name} ${path}`, async () => {
      if (await volume.find(path)) return;
      const bytes = await this.#slots.run(() => this.#render(volume, paths, variant));
      await volume.write(path, toStream(bytes));
    });
    return path;
  }

  /** An image's size, or why no variant could be made of it. */
  async measure(file: Blob): Promise<{ width: number; height: number } | string> {
    const { measure, ImageFault } = await loadSharp();
    try {
      return (
        this.#faultOfSize(file.size) ??
        (await this.#slots.run(async () => measure(await file.bytes(), this.config.maxPixels)))
      );
    } catch (error) {
      if (error instanceof ImageFault) return error.message;
      throw error;
    }
  }

  async #render(volume: Volume, paths: string[], variant: Variant): Promise<Buffer> {
    const { render, ImageFault } = await loadSharp();
    const sources = paths.map((path) => () => volume.bytes(path));
    return render(sources, variant, this.config.maxPixels).catch((error: unknown) => {
      throw error instanceof ImageFault ? failure(paths, error.message, error.cause) : error;
    });
  }

  #faultOfSize(size: number): string | undefined {
    const { maxImageBytes } = this.config;
    return size > maxImageBytes ? `The image is larger than ${sizeText(maxImageBytes)}` : undefined;
  }
}

const failure = (paths: string[], fault: string, cause?: unknown) =>
  new MaxiterError(
    'MX_STORAGE_IMAGE',
    `No variant can be made of "${paths.map(keyOf).join('", "')}". ${fault}. Replace the image, or change the variant.`,
    { cause },
  );
