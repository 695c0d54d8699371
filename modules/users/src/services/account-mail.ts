import { setTimeout } from 'node:timers/promises';
import {
  Background,
  currentContext,
  Environment,
  inject,
  injectable,
  Instance,
  Logger,
  ModuleConfig,
  NotFoundError,
} from '@maxiter/core';
import { Database } from '@maxiter/database';
import { Translator } from '@maxiter/i18n';
import { Mailer } from '@maxiter/mail';
import type { Config } from '../config.ts';
import { AccountRows, toAccount } from '../models/account-rows.ts';
import { Links } from '../models/links.ts';
import { knowsPublicUrl } from '../public-url.ts';
import { durationOf } from '../wording.ts';

const SUBJECTS = {
  reset: 'Reset your password',
  verify: 'Confirm your e-mail address',
  'password-changed': 'Your password was changed',
  'email-changed': 'Your e-mail address was changed',
};

interface Order {
  kind: keyof typeof SUBJECTS;
  email: string;
}

/**
 * Sends mail outside the request, and only there looks the account up and makes the token. So a
 * request does the same whether or not there is an account, and no job holds a token.
 */
@injectable()
export class AccountMail {
  readonly #enqueue: ((order: Order) => Promise<void>) | undefined;
  readonly #underWay = new Set<Promise<void>>();

  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    @inject(Mailer) private readonly mailer: Mailer | undefined,
    @inject(Background) background: Background | undefined,
    private readonly rows: AccountRows,
    private readonly links: Links,
    private readonly db: Database,
    private readonly instance: Instance,
    private readonly environment: Environment,
    private readonly logger: Logger,
    private readonly translator: Translator,
  ) {
    this.#enqueue = background?.define<Order>('mail', (order) => this.#deliver(order), {
      retries: 5,
    });
  }

  get available(): boolean {
    return this.mailer !== undefined;
  }

  require(): void {
    if (!this.available) throw new NotFoundError('This site sends no mail. Ask whoever runs it.');
  }

  async send(order: Order): Promise<void> {
    if (!this.available) return;
    if (this.#enqueue) return this.#enqueue(order);
    this.db.afterCommit(() => {
      const delivery = this.db.outsideAtomic(() => this.#afterTheAnswer(order));
      this.#underWay.add(delivery);
      void delivery.then(() => this.#underWay.delete(delivery));
    });
  }

  /** Mail fails out of any user's sight, so whoever deploys the app is told now. */
  async onBoot(): Promise<void> {
    if (!this.available || !this.environment.production) return;
    if (await this.instance.run(knowsPublicUrl)) return;
    this.logger.warn('No reset or confirmation mail can be sent until APP_URL is set.');
  }

  async onShutdown(): Promise<void> {
    await Promise.all(this.#underWay);
  }

  async #afterTheAnswer(order: Order): Promise<void> {
    const { locale, requestId } = currentContext() ?? {};
    await setTimeout(100);
    await this.instance
      .run(() => this.#deliver(order), { locale, requestId })
      .catch((err: unknown) => this.logger.error({ err }, `The mail "${order.kind}" was not sent`));
  }

  async #deliver({ kind, email }: Order): Promise<void> {
    const data = kind === 'reset' || kind === 'verify' ? await this.#link(kind, email) : {};
    const subject = this.translator.t(SUBJECTS[kind]);
    if (data) await this.mailer?.send({ to: email, subject, view: `mail/${kind}`, data });
  }

  async #link(purpose: 'reset' | 'verify', email: string) {
    const row = await this.rows.findBy({ email });
    if (!row || (purpose === 'verify' && row.verified_at)) return undefined;
    const lifetimeMs = this.config[`${purpose}LinkMs`];
    const token = await this.links.create(toAccount(row), purpose, lifetimeMs);
    return { token, lifetime: durationOf(lifetimeMs, this.translator) };
  }
}
