import { Auth, Session } from '@maxiter/auth';
import { type Context, injectable, localUrl, redirect, ValidationError } from '@maxiter/core';
import { Translator } from '@maxiter/i18n';
import type { Account } from '../account.ts';

/** Whether a form was sent, as opposed to JSON, a sub-request or a command. */
export function fromForm({ parent, request: { headers } }: Context): boolean {
  const isForm = /^(application\/x-www-form-urlencoded|multipart\/)/i.test(
    headers['content-type'] ?? '',
  );
  return !parent && isForm && !/^\s*application\/json/i.test(headers.accept ?? '');
}

/** How an action that has changed something answers: a form with a redirect, others with data. */
@injectable()
export class Answers {
  constructor(
    private readonly session: Session,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {}

  async done<Data = undefined>(ctx: Context, page: string, message: string, data?: Data) {
    if (!fromForm(ctx)) return data;
    await this.session.flash(this.translator.t(message));
    return redirect(ctx.url(page));
  }

  signedIn(ctx: Context, user: Account, next: string | undefined) {
    if (fromForm(ctx)) return redirect(localUrl(next, ctx.url('profile.show')));
    return { user, csrfToken: this.session.csrfToken() };
  }

  /** A form is shown again, which takes a 422. */
  wrongCredentials(ctx: Context): Error {
    const message = 'The e-mail address or the password is wrong.';
    return fromForm(ctx) ? new ValidationError({ '': [message] }) : this.auth.unauthorized(message);
  }
}
