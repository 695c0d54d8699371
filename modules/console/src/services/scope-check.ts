import { hasScope } from '@maxiter/auth';
import {
  type Context,
  ForbiddenError,
  inject,
  injectable,
  Instance,
  ModuleConfig,
  type Next,
} from '@maxiter/core';
import type { Config } from '../config.ts';

/** `role('admin')` lets in any token of an admin. Unlike `scope()`, this needs no user and no mount of auth. */
@injectable()
export class ScopeCheck {
  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly instance: Instance,
  ) {}

  handle(ctx: Context, next: Next) {
    const { scope } = this.config;
    // A module that the app mounts inside the console has scopes of its own.
    if (ctx.instance !== this.instance.name || hasScope(ctx, scope)) return next();
    throw new ForbiddenError(`This needs a token with the scope ${scope}.`);
  }
}
