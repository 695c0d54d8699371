import { command, inject, ModuleConfig, Output } from '@maxiter/core';
import type { Config } from './config.ts';
import { EVERYTHING } from './slots.ts';
import { StoreLink } from './store-link.ts';

@command({ description: 'Clear all cached values, pages and fragments' })
export class ClearCommand {
  constructor(
    private readonly link: StoreLink,
    @inject(ModuleConfig) private readonly config: Config,
    private readonly output: Output,
  ) {}

  async run(): Promise<number> {
    if (!(await this.link.remove([EVERYTHING]))) {
      this.output.error('The cache is down, so it was not cleared. The log has the cause.');
      return 1;
    }
    this.output.line(
      this.config.driver === 'memory'
        ? 'A memory cache is cleared only in its own process. Restart a running server.'
        : 'The cache is cleared.',
    );
    return 0;
  }
}
