import type { Config } from '../config.ts';
import type { QueueDatabase } from '../tables.ts';
import { DatabaseDriver } from './database/database-driver.ts';

export async function openDriver(config: Config, db: QueueDatabase) {
  return new DatabaseDriver(db, config);
}
