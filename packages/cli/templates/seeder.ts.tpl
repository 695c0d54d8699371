import { injectable, Logger } from '@maxiter/core';
import type { Seeder } from '@maxiter/database';

@injectable()
export class {%= name.pascal %}Seeder implements Seeder {
  constructor(private readonly logger: Logger) {}

  /** Every `maxiter seed` runs this, so add only the rows that are missing. */
  async run() {
    this.logger.info('Seeding {%= name.text %}');
  }
}
