import type { Logger } from '@maxiter/core';
import type { DatabaseUrl } from '../database-url.ts';
import type { DriverOptions } from './driver.ts';

/** What it takes to connect to a database server. */
export interface Server {
  url: DatabaseUrl;
  options: DriverOptions;
  logger: Logger;
  /** The name of the mount, for messages. */
  instance: string;
  /** The app's folder. */
  root: string;
}
