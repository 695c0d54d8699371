import { RateLimiter } from '@maxiter/auth';
import { inject, injectable, ModuleConfig } from '@maxiter/core';
import type { Config } from '../config.ts';

type Limit = Exclude<keyof Config['limits'], 'windowMs'>;

/** Counts by the e-mail address that was typed, so an unknown one is treated like any other. */
@injectable()
export class Throttle {
  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly limiter: RateLimiter,
  ) {}

  /** Counts before the check, or a burst of guesses would all get in ahead of the first failure. */
  async guess<Found>(
    email: string,
    check: () => Promise<Found | undefined>,
  ): Promise<Found | undefined> {
    const address = this.limiter.address();
    await this.#consume('failuresPerAddress', address);
    await this.#consume('failures', `${address} ${email}`);
    // Last, so that a single address cannot lock the account's owner out.
    await this.#consume('failuresPerAccount', email);
    const found = await check();
    if (found === undefined) return undefined;
    await this.limiter.reset(`failures ${address} ${email}`);
    await this.limiter.refund(`failuresPerAddress ${address}`, this.#rate('failuresPerAddress'));
    await this.limiter.refund(`failuresPerAccount ${email}`, this.#rate('failuresPerAccount'));
    return found;
  }

  async forgive(email: string): Promise<void> {
    await this.limiter.reset(`failures ${this.limiter.address()} ${email}`);
    await this.limiter.reset(`failuresPerAccount ${email}`);
  }

  registration(): Promise<void> {
    return this.#consume('registrationsPerAddress', this.limiter.address());
  }

  async mail(purpose: string, email: string): Promise<void> {
    await this.#consume('mailsPerAddress', this.limiter.address());
    await this.#consume('mailsPerAccount', `${purpose} ${email}`);
  }

  async #consume(limit: Limit, key: string): Promise<void> {
    await this.limiter.consume(`${limit} ${key}`, this.#rate(limit));
  }

  #rate(limit: Limit) {
    return { limit: this.config.limits[limit], windowMs: this.config.limits.windowMs };
  }
}
