import { type Context, currentContext, Instance, injectable, MaxiterError } from '@maxiter/core';
import type { Keys, SignedUrlOptions, UrlOptions } from '../disk.ts';
import { type Target, targetOf } from '../images/variant.ts';
import { Area, isPublic, keyOf } from '../keys.ts';
import type { Volume } from '../volume.ts';

const HALF_AN_HOUR_MS = 1_800_000;

/** Makes the URLs that `FileController` answers. */
@injectable()
export class Links {
  /** The running context may belong to an instance that cannot name this one, or there may be none. */
  #own!: Context;

  constructor(private readonly instance: Instance) {}

  async onBoot(): Promise<void> {
    this.#own = await this.instance.run((ctx) => ctx);
  }

  lasting(volume: Volume, area: Area, keys: Keys, options: UrlOptions = {}): string {
    const { absolute, ...variant } = options;
    const target = targetOf(area, keys, variant);
    const closed = target.paths.find((path) => !isPublic(path));
    if (closed) {
      throw new MaxiterError(
        'MX_STORAGE_PRIVATE',
        `"${keyOf(closed)}" is private, so it has no lasting URL. Use signedUrl, or keep it under "public/".`,
      );
    }
    // Signed, so that nobody can fill the disk with sizes of their own choosing.
    if (target.variant) return this.#url('files.signed', paramsOf(volume, target), absolute);
    const path = target.paths[0].slice('public/'.length);
    return volume.publicUrl
      ? `${volume.publicUrl}/${path.split('/').map(encodeURIComponent).join('/')}`
      : this.#url('files.open', { disk: volume.name, path }, absolute);
  }

  signed(volume: Volume, area: Area, keys: Keys, options: SignedUrlOptions = {}): string {
    const { absolute, download, expiresInMs = HALF_AN_HOUR_MS, ...variant } = options;
    if (typeof expiresInMs !== 'number' || !(expiresInMs > 0)) {
      throw new MaxiterError('MX_STORAGE_OPTIONS', 'expiresInMs must be a number above 0.');
    }
    const params = {
      ...paramsOf(volume, targetOf(area, keys, variant)),
      download: download === true || download === '' ? true : undefined,
      name: (download !== true && download) || undefined,
    };
    return this.#url('files.signed', params, absolute, expiresInMs);
  }

  #url(action: string, params: object, absolute?: boolean, lifeMs = Infinity): string {
    const own = this.#own;
    const url = own.url(action, params, { expiresInMs: lifeMs === Infinity ? undefined : lifeMs });
    // The running request knows the prefix of its proxy, and whether a mail is being rendered.
    const path = url.slice(own.url('/').length - 1);
    return (currentContext() ?? own).url(path, {}, { absolute });
  }
}

function paramsOf(volume: Volume, { paths: [path, ...tiles], variant }: Target) {
  return { disk: volume.name, path, tiles, ...variant };
}
