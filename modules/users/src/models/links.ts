import { hash, randomBytes } from 'node:crypto';
import { HttpError, injectable } from '@maxiter/core';
import { Database } from '@maxiter/database';
import type { Account } from '../account.ts';
import { AGAIN } from './retries.ts';
import type { Tables } from './tables.ts';

type Purpose = Tables['links']['purpose'];

const digest = (token: string) => hash('sha256', token, 'base64url');

export const linkSpent = () =>
  new HttpError(410, 'This link has expired or has been used. Ask for a new one.');

/** The tokens in mailed links. Each works once, for a time, and only its hash is stored. */
@injectable()
export class Links {
  constructor(private readonly db: Database<Tables>) {}

  async create({ id, email }: Account, purpose: Purpose, lifetimeMs: number): Promise<string> {
    const token = randomBytes(32).toString('base64url');
    const expires_at = new Date(Date.now() + lifetimeMs);
    const expired = this.db.deleteFrom('links').where('expires_at', '<=', new Date());
    await this.db.atomic(() => expired.execute(), AGAIN);
    await this.db
      .insertInto('links')
      .values({ hash: digest(token), account_id: id, purpose, email, expires_at })
      .execute();
    return token;
  }

  /** The account that a token is good for: one that still has the address that it was sent to. */
  accountOf(token: string, purpose: Purpose) {
    return this.db
      .selectFrom('links')
      .innerJoin('accounts', 'accounts.id', 'links.account_id')
      .selectAll('accounts')
      .where('links.hash', '=', digest(token))
      .where('links.purpose', '=', purpose)
      .where('links.expires_at', '>', new Date())
      .whereRef('links.email', '=', 'accounts.email')
      .executeTakeFirst();
  }

  /** True for only one of several requests with the same token. */
  async spend(token: string): Promise<boolean> {
    const result = await this.db
      .deleteFrom('links')
      .where('hash', '=', digest(token))
      .executeTakeFirst();
    return result.numDeletedRows > 0;
  }

  async deleteAll(accountId: number, purposes: Purpose[]): Promise<void> {
    await this.db
      .deleteFrom('links')
      .where('account_id', '=', accountId)
      .where('purpose', 'in', purposes)
      .execute();
  }
}
