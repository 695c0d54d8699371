import { injectable, Logger, ValidationError } from '@maxiter/core';
import { Disk } from '@maxiter/storage';

const SIZES = { large: { width: 1344, height: 672 }, small: { width: 320, height: 240 } };

/** Cover images. The original stays private, since it may say where a photo was taken. */
@injectable()
export class Covers {
  constructor(
    private readonly logger: Logger,
    private readonly disk?: Disk,
  ) {}

  get available(): boolean {
    return this.disk !== undefined;
  }

  /** Gives the key. */
  async store(image: Blob): Promise<string> {
    if (!this.disk) throw new ValidationError({ cover: ['This site stores no images.'] });
    return (await this.disk.uploadImage(image, { folder: 'covers' })).key;
  }

  /** A file that is left behind is no reason to fail a request. */
  async discard(key: string | null | undefined): Promise<void> {
    if (key)
      await this.disk
        ?.delete(key)
        .catch((err) => this.logger.warn({ err }, 'A cover was not deleted'));
  }

  urlOf(key: string | null, size: keyof typeof SIZES): string | null {
    return (key && this.disk?.signedUrl(key, { ...SIZES[size], expiresInMs: Infinity })) || null;
  }
}
