import { randomBytes } from 'node:crypto';
import { command, inject, ModuleConfig, Output } from '@maxiter/core';
import { z } from 'zod';
import { Email, Name, Roles } from '../account.ts';
import type { Config } from '../config.ts';
import { Accounts } from '../services/accounts.ts';

const Input = z.object({
  email: Email.describe('the address to sign in with'),
  name: Name.optional().describe('by default what stands before the @'),
  role: Roles.default([]).describe('may be given several times'),
  tenant: z.string().optional().describe('by default one of its own'),
  password: z.string().optional().describe('by default a random one, which is printed'),
});

@command({ description: 'Create an account', input: Input, args: ['email'] })
export class CreateCommand {
  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly accounts: Accounts,
    private readonly output: Output,
  ) {}

  async run({ email, name, role, tenant, password }: z.infer<typeof Input>): Promise<void> {
    const random = randomBytes(Math.max(15, this.config.minPasswordLength)).toString('base64url');
    const { id } = await this.accounts.create({
      email,
      name: name ?? email.split('@')[0]!.slice(0, 100),
      password: password ?? random,
      roles: role,
      tenant,
      verified: true,
    });
    this.output.line(`Created account ${id} for ${email}.`);
    if (password === undefined) this.output.line(`Password: ${random}`);
  }
}
