import { command, inject, injectable, Logger, ModuleConfig, Output } from '@maxiter/core';
import type { Config } from './config.ts';
import { Stores } from './stores.ts';
import { ApiTokens } from './tokens/api-tokens.ts';
import { RefreshChains } from './tokens/refresh-chains.ts';

/** Deletes what has expired. Nothing relies on it: expiry is checked at each use. */
@injectable()
export class Sweeper {
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<unknown> | undefined;

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly stores: Stores,
    private readonly chains: RefreshChains,
    private readonly apiTokens: ApiTokens,
    private readonly logger: Logger,
  ) {}

  onBoot(): void {
    if (this.config.sweepMs === 0) return;
    this.#timer = setInterval(() => {
      this.#running ??= this.sweep()
        .catch((err) => this.logger.error({ err }, 'Sweeping failed'))
        .finally(() => (this.#running = undefined));
    }, this.config.sweepMs).unref();
  }

  async onShutdown(): Promise<void> {
    clearInterval(this.#timer);
    await this.#running;
  }

  async sweep() {
    const now = new Date();
    return {
      sessions: await this.stores.sessions.sweep(now),
      tokens: (await this.chains.sweep(now)) + (await this.apiTokens.sweep(now)),
      counts: await this.stores.counters.sweep(now),
    };
  }
}

@command({ description: 'Delete expired sessions, tokens and counts' })
export class SweepCommand {
  constructor(
    private readonly sweeper: Sweeper,
    private readonly output: Output,
  ) {}

  async run(): Promise<void> {
    const { sessions, tokens, counts } = await this.sweeper.sweep();
    this.output.line(`Deleted sessions: ${sessions}, tokens: ${tokens}, counts: ${counts}.`);
  }
}
