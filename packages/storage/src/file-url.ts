import { type Context, injectable } from '@maxiter/core';
import { Disk, type Keys, type UrlOptions } from './disk.ts';

/** The view helper `fileUrl`: `disk.url` of the instance whose view it is. */
@injectable()
export class FileUrl {
  constructor(private readonly disk: Disk) {}

  handle(_: Context, keys: Keys, options?: UrlOptions): string {
    return this.disk.url(keys, options);
  }
}
