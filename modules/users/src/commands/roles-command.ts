import { command, NotFoundError, Output } from '@maxiter/core';
import { z } from 'zod';
import { Email, Roles } from '../account.ts';
import { Accounts } from '../services/accounts.ts';

const Input = z.object({
  email: Email,
  add: Roles.default([]).describe('a role to give'),
  remove: Roles.default([]).describe('a role to take away'),
});

@command({ description: "Show or change an account's roles", input: Input, args: ['email'] })
export class RolesCommand {
  constructor(
    private readonly accounts: Accounts,
    private readonly output: Output,
  ) {}

  async run({ email, add, remove }: z.infer<typeof Input>): Promise<void> {
    const account = await this.accounts.findByEmail(email);
    if (!account) throw new NotFoundError(`No account has the address ${email}.`);
    const wanted = (held: readonly string[]) =>
      [...held, ...add].filter((role) => !remove.includes(role));
    const changes = add.length + remove.length > 0;
    const { roles } = changes ? await this.accounts.changeRoles(account.id, wanted) : account;
    this.output.line(`Roles of ${email}: ${roles.join(', ') || 'none'}`);
  }
}
