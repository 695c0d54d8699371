import type { Generated } from '@maxiter/database';

export interface Tables {
  accounts: {
    id: Generated<number>;
    email: string;
    name: string;
    username: string | null;
    username_key: string | null;
    bio: string | null;
    image: string | null;
    roles: string[];
    tenant: string;
    verified_at: Date | null;
    credential_version: Generated<number>;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
  };
  passwords: { account_id: number; hash: string };
  links: {
    hash: string;
    account_id: number;
    purpose: 'reset' | 'verify';
    email: string;
    expires_at: Date;
  };
}

/** The table that importers may join and refer to, as `users:accounts`. */
export type AccountsTable = Tables['accounts'];
