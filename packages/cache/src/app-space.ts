import { hash } from 'node:crypto';
import { AppKeys, Environment, inject, injectable, Instance, ModuleConfig } from '@maxiter/core';
import type { Config } from './config.ts';

/**
 * Keeps the entries of apps apart that meet under Redis's default prefix. Marks stay common, so a
 * clearing reaches every process of an app, whatever its key or version. To another app it is a miss.
 */
@injectable()
export class AppSpace {
  readonly #name: string | undefined;

  constructor(@inject(ModuleConfig) config: Config, own: Instance, environment: Environment) {
    if (config.driver !== 'redis' || config.prefix !== undefined) return;
    // The cache needs no key, so it cannot inject one.
    this.#name = environment.get('APP_KEY')?.trim()
      ? own.resolve(AppKeys).for('cache:app')[0].toString('base64url')
      : `${environment.root} ${environment.get('DATABASE_URL')?.replace(/\/\/.*@|\?.*/g, '')}`;
  }

  /** Where the store has an entry. */
  idOf(id: string): string {
    return this.#name === undefined ? id : hash('sha256', id + this.#name, 'base64url');
  }
}
