import { Environment, type Hooks, Logger, injectable } from '@maxiter/core';
import { pendingOf, changedPrefix } from './members.ts';
import { Migrator } from './migrator.ts';

/** Tells the operator when the database does not fit the app. */
@injectable()
export class Readiness implements Hooks {
  constructor(
    private readonly migrator: Migrator,
    private readonly environment: Environment,
    private readonly logger: Logger,
  ) {}

  /** It only warns, because `migrate` itself runs in a booted app. */
  async onBoot(): Promise<void> {
    for (const stray of await this.migrator.strays()) this.logger.warn(stray);
    const obstacle = await this.checkReady();
    if (obstacle) this.logger.warn(`The app is not ready: ${obstacle}`);
  }

  async checkReady(): Promise<string | undefined> {
    const { history, members } = this.migrator;
    // In every environment, this query shows that the database answers.
    const applied = await history.applied();
    if (!this.environment.production) return undefined;
    if (changedPrefix(members, applied)) return 'A table prefix has changed. Run "migrate status".';
    const { length } = pendingOf(members, applied);
    if (length === 0) return undefined;
    return `${length} ${length === 1 ? 'migration is' : 'migrations are'} pending. Run "migrate".`;
  }
}
