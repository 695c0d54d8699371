import { injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Account } from '../account.ts';
import { AccountRows } from '../models/account-rows.ts';
import { Links, linkSpent } from '../models/links.ts';
import { AGAIN } from '../models/retries.ts';
import { AccountMail } from './account-mail.ts';
import { Throttle } from './throttle.ts';

@injectable()
export class Verification {
  constructor(
    private readonly rows: AccountRows,
    private readonly links: Links,
    private readonly throttle: Throttle,
    private readonly mail: AccountMail,
    private readonly db: Database,
  ) {}

  async request({ email }: Account): Promise<void> {
    this.mail.require();
    await this.throttle.mail('verify', email);
    await this.mail.send({ kind: 'verify', email });
  }

  /** The address that a token would confirm. */
  async addressOf(token: string): Promise<string | undefined> {
    return (await this.links.accountOf(token, 'verify'))?.email;
  }

  async complete(token: string): Promise<void> {
    const account = await this.links.accountOf(token, 'verify');
    if (!account) throw linkSpent();
    await this.db.atomic(async () => {
      const { email } = await this.rows.update(account.id, { verified_at: new Date() });
      // The address may have been changed since the link was looked up.
      if (email !== account.email || !(await this.links.spend(token))) throw linkSpent();
      await this.links.deleteAll(account.id, ['verify']);
    }, AGAIN);
  }
}
