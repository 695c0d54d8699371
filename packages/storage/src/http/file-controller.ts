import { type Context, controller, get, inject, ModuleConfig, NotFoundError } from '@maxiter/core';
import { z } from 'zod';
import type { Config } from '../config.ts';
import { Disks } from '../disks.ts';
import { givenOf, type Target, VariantSchema } from '../images/variant.ts';
import { faultOf, isPublic } from '../keys.ts';
import { asNotFound, type Sending, Sender } from './sender.ts';

const Place = z.object({ disk: z.string(), path: z.string().default('') });
const Signed = z.object({
  ...Place.shape,
  ...VariantSchema.shape,
  tiles: z.array(z.string()).default([]),
  download: z.boolean().optional(),
  name: z.string().optional(),
});

@controller('/files')
export class FileController {
  constructor(
    private readonly disks: Disks,
    private readonly sender: Sender,
    @inject(ModuleConfig) private readonly config: Config,
  ) {}

  @get('/public/:disk/*path', { input: Place, openapi: false })
  open({ disk, path }: z.infer<typeof Place>) {
    const target: Target = { paths: [`public/${path}`], variant: undefined };
    return this.#send(disk, target, { maxAgeMs: this.config.maxAgeMs });
  }

  @get('/signed/:disk/*path', { input: Signed, signed: true, openapi: false })
  signed({ disk, path, tiles, download, name, ...variant }: z.infer<typeof Signed>, ctx: Context) {
    const target: Target = { paths: [path, ...tiles], variant: givenOf(variant) };
    const lasting = target.paths.every(isPublic) && !Object(ctx.request.query).expires;
    return this.#send(disk, target, {
      download: name ?? download,
      maxAgeMs: lasting ? this.config.maxAgeMs : 0,
    });
  }

  #send(disk: string, target: Target, sending: Sending) {
    const volume = this.disks.find(disk);
    if (!volume || target.paths.some((path) => path.split('/').some(faultOf))) {
      throw new NotFoundError();
    }
    return this.sender.send(volume, target, sending).catch(asNotFound);
  }
}
