import { injectable, NotFoundError } from '@maxiter/core';
import { type Account, Accounts } from '@maxiter/module-users';
import { viewerId } from './guards.ts';
import { Follows } from './social/index.ts';

/** Accounts in the API's shape, as the running request's user sees them. */
@injectable()
export class Profiles {
  constructor(
    private readonly accounts: Accounts,
    private readonly follows: Follows,
  ) {}

  async accountOf(username: string): Promise<Account> {
    const account = await this.accounts.findByUsername(username);
    if (!account) throw new NotFoundError('There is no such profile.');
    return account;
  }

  /** Loads these accounts in two queries, and gives a function that looks one up. */
  async load(ids: (number | null)[]) {
    const accounts = await this.accounts.findMany(ids);
    const viewer = viewerId();
    const followed = viewer ? await this.follows.among(viewer, [...accounts.keys()]) : undefined;
    return (id: number | null) => ({
      ...detailsOf(accounts.get(id!)),
      following: followed?.has(id!) ?? false,
    });
  }
}

export const detailsOf = (account?: Account) => ({
  username: account?.username ?? account?.name ?? '',
  bio: account?.bio ?? '',
  image: account?.image ?? '',
});
