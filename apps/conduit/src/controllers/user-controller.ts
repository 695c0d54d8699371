import { Auth, Jwts } from '@maxiter/auth';
import { type Context, controller, get, type InputOf, post, put } from '@maxiter/core';
import { Database } from '@maxiter/database';
import { type Account, Accounts, Credentials, Registration } from '@maxiter/module-users';
import { z } from 'zod';
import { owner } from '../guards.ts';
import { detailsOf } from '../profiles.ts';

// The users module checks the values; these only say which fields there are.
const Filled = z.string().regex(/\S/, "Can't be blank");
const Login = z.object({ email: Filled.max(254), password: Filled.max(256) });
const SignIn = z.object({ user: Login });
const Applicant = z.object({ user: Login.extend({ username: Filled }) });
const Changes = z.object({
  user: z.object({
    email: Filled.optional(),
    username: Filled.optional(),
    // A settings form sends a blank one to keep the password.
    password: z.string().nullish(),
    bio: z.string().nullish(),
    image: z.string().nullish(),
  }),
});

@controller('/api')
export class UserController {
  constructor(
    private readonly registration: Registration,
    private readonly credentials: Credentials,
    private readonly accounts: Accounts,
    private readonly auth: Auth,
    private readonly jwts: Jwts,
    private readonly db: Database,
  ) {}

  @post('/users', { input: Applicant, status: 201 })
  async register({ user }: InputOf<typeof Applicant>, ctx: Context) {
    return this.#present(await this.registration.register({ ...user, name: user.username }), ctx);
  }

  @post('/users/login', { input: SignIn })
  async login({ user }: InputOf<typeof SignIn>, ctx: Context) {
    const account = await this.credentials.authenticate(user.email, user.password);
    if (!account) throw this.auth.unauthorized('The e-mail address or the password is wrong.');
    return this.#present(account, ctx);
  }

  @get('/user', { middleware: owner })
  show(_: unknown, ctx: Context) {
    return this.#present(ctx.user!, ctx);
  }

  @put('/user', { input: Changes, middleware: owner })
  async update({ user: { email, password, ...profile } }: InputOf<typeof Changes>, ctx: Context) {
    const { id } = ctx.user!;
    const account = await this.db.atomic(async () => {
      if (email) await this.credentials.setEmail(id, email);
      if (password) await this.credentials.setPassword(id, password);
      const changed = await this.accounts.updateProfile(id, { ...profile, name: profile.username });
      // The answer's token has the account's present version, so it would outlive a new password.
      await this.auth.confirmCredential();
      return changed;
    });
    return this.#present(account, ctx);
  }

  async #present(account: Account, ctx: Context) {
    ctx.header('cache-control', 'no-store');
    return {
      user: { email: account.email, token: await this.jwts.sign(account), ...detailsOf(account) },
    };
  }
}
