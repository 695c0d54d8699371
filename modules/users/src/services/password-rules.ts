import { inject, injectable, ModuleConfig, ValidationError } from '@maxiter/core';
import { Translator } from '@maxiter/i18n';
import { Passwords } from '@maxiter/auth';
import { z } from 'zod';
import { Password, valid } from '../account.ts';
import type { Config } from '../config.ts';

/** What a new password has to be: long enough and not easily guessed, in any characters. */
@injectable()
export class PasswordRules {
  #common: Promise<Set<string>> | undefined;

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly passwords: Passwords,
    private readonly translator: Translator,
  ) {}

  get hint(): string {
    return this.translator.t('At least {count} characters. Several unrelated words work well.', {
      count: this.config.minPasswordLength,
    });
  }

  /** The hash of a password that passes, or a 422. */
  async hash(password: string, email: string): Promise<string> {
    valid(z.object({ password: Password }), { password });
    const fault = await this.#faultOf(password.normalize('NFKC').toLowerCase(), email);
    if (fault) throw new ValidationError({ password: [fault] });
    return this.passwords.hash(password);
  }

  async #faultOf(password: string, email: string): Promise<string | undefined> {
    const { minPasswordLength, refuseCommonPasswords } = this.config;
    if (Array.from(password).length < minPasswordLength)
      return this.translator.t('Use at least {count} characters', { count: minPasswordLength });
    if (password === email) return 'Use something other than your address';
    if (!refuseCommonPasswords) return undefined;
    this.#common ??= import('@zxcvbn-ts/language-common').then(
      ({ dictionary }) => new Set(dictionary['passwords-common']),
    );
    const common = /^(.)\1*$/su.test(password) || (await this.#common).has(password);
    return common ? 'This password is too common. Choose another' : undefined;
  }
}
