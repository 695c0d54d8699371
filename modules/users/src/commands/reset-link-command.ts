import { command, type Context, inject, ModuleConfig, NotFoundError, Output } from '@maxiter/core';
import { z } from 'zod';
import { Email } from '../account.ts';
import type { Config } from '../config.ts';
import { Links } from '../models/links.ts';
import { knowsPublicUrl } from '../public-url.ts';
import { Accounts } from '../services/accounts.ts';

const Input = z.object({ email: Email });

@command({
  description: 'Print a link with which a user chooses a new password',
  input: Input,
  args: ['email'],
})
export class ResetLinkCommand {
  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly accounts: Accounts,
    private readonly links: Links,
    private readonly output: Output,
  ) {}

  async run({ email }: z.infer<typeof Input>, ctx: Context): Promise<void> {
    const account = await this.accounts.findByEmail(email);
    if (!account) throw new NotFoundError(`No account has the address ${email}.`);
    const token = await this.links.create(account, 'reset', this.config.resetLinkMs);
    this.output.line(ctx.url('reset.show', { token }, { absolute: knowsPublicUrl(ctx) }));
  }
}
