import { defineModule, Instance } from '@maxiter/core';
import { Config } from './config.ts';
import { Disk } from './disk.ts';
import { Disks } from './disks.ts';
import { FileUrl } from './file-url.ts';
import { FileController } from './http/file-controller.ts';
import { Links } from './http/links.ts';
import { Sender } from './http/sender.ts';
import { Variants } from './images/variants.ts';
import { Area } from './keys.ts';
import { ScopedDisk, Services } from './scoped-disk.ts';
import { ResumableUploads } from './uploads/resumable.ts';

/** The module that gives each importer a `Disk` of its own, and serves the URLs that it makes. */
export const storage = defineModule({
  name: 'storage',
  config: Config,
  controllers: { files: FileController },
  providers: [
    Disks,
    Links,
    Sender,
    Variants,
    ResumableUploads,
    Services,
    { token: FileUrl, useClass: FileUrl, perImporter: true },
    {
      token: Disk,
      perImporter: true,
      inject: [Services, Instance],
      useFactory: (services: Services, { name }: Instance) =>
        new ScopedDisk(services, services.disks.named('default'), new Area(name)),
    },
  ],
  exports: [Disk],
  helpers: { fileUrl: FileUrl },
});
