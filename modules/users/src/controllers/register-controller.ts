import { Auth, guest } from '@maxiter/auth';
import { type Context, controller, get, NotFoundError, post, view } from '@maxiter/core';
import { z } from 'zod';
import { Email, Name, Password, Profile, SignedIn } from '../account.ts';
import { PasswordRules } from '../services/password-rules.ts';
import { Registration } from '../services/registration.ts';
import { Answers } from './answers.ts';
import { Next } from './inputs.ts';

const Applicant = Next.extend({
  name: Name,
  email: Email,
  password: Password,
  username: Profile.shape.username,
});

@controller('/register')
export class RegisterController {
  constructor(
    private readonly registration: Registration,
    private readonly rules: PasswordRules,
    private readonly auth: Auth,
    private readonly answers: Answers,
  ) {}

  @get('/', { input: Next, middleware: [guest], openapi: false })
  show({ next }: z.infer<typeof Next>) {
    if (!this.registration.open) throw new NotFoundError('Registration is closed.');
    return view('register', { next, hint: this.rules.hint });
  }

  @post('/', { input: Applicant, output: SignedIn, status: 201, summary: 'Register and sign in' })
  async submit({ next, ...applicant }: z.infer<typeof Applicant>, ctx: Context) {
    const account = await this.registration.register(applicant);
    await this.auth.signIn(account);
    return this.answers.signedIn(ctx, account, next);
  }
}
