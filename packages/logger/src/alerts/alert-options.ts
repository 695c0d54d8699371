import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { invalid, wholeNumber } from '../invalid.ts';
import { severityOf } from '../levels.ts';

/** Posts JSON, signed as Standard Webhooks are. */
export interface HttpTarget {
  type: 'http';
  url: string;
  /** Shared with the receiver: 32 or more characters, or `whsec_` and base64. */
  key: string;
  /** Also encrypts the body, as a JWE. */
  encrypt?: boolean;
}

/** Posts to an incoming webhook. */
export interface SlackTarget {
  type: 'slack';
  url: string;
}

/** Writes to a chat as a bot. */
export interface TelegramTarget {
  type: 'telegram';
  token: string;
  chatId: string | number;
  /** A Bot API server other than Telegram's own. */
  url?: string;
}

/** Sends mail by SMTP. Needs the package `nodemailer`. */
export interface EmailTarget {
  type: 'email';
  /** `smtp://…` or `smtps://…`. */
  url: string;
  from: string;
  to: string | readonly string[];
}

/** Where severe entries are sent, and how often. */
export type AlertOptions = (HttpTarget | SlackTarget | TelegramTarget | EmailTarget) & {
  /** The least level that is sent. `error` by default. */
  level?: string | number;
  /** Says whose alerts these are. The machine's name by default. */
  title?: string;
  /** How long the first entry waits for others to join it. 1,000 by default. */
  batchMs?: number;
  /** The least time between two messages. 10,000 by default; for e-mail, 60,000. */
  intervalMs?: number;
  /** How long one attempt may take. 10,000 by default. */
  timeoutMs?: number;
  /** How often a message is tried again. 3 by default. */
  retries?: number;
};

/** Checks an alert, and gives its settings with their defaults. */
export function checkAlert(alert: AlertOptions) {
  const { type, level = 'error', batchMs = 1000, timeoutMs = 10_000, retries = 3 } = alert;
  const { title = hostname(), intervalMs = type === 'email' ? 60_000 : 10_000 } = alert;
  checkTarget(alert);
  return {
    threshold: severityOf(level),
    title: title.slice(0, 100),
    batchMs: wholeNumber(nameOf(alert, 'batchMs'), batchMs, 0),
    intervalMs: wholeNumber(nameOf(alert, 'intervalMs'), intervalMs, 1),
    timeoutMs: wholeNumber(nameOf(alert, 'timeoutMs'), timeoutMs, 1),
    retries: wholeNumber(nameOf(alert, 'retries'), retries, 0, 20),
  };
}

function nameOf({ type }: AlertOptions, option: string): string {
  const variable = `LOG_ALERT_${type}_${option.replace(/[A-Z]/g, '_$&')}`.toUpperCase();
  return `The ${type} alert's ${option} (${variable})`;
}

function checkTarget(alert: AlertOptions): void {
  // No message shows the value, which is a secret more often than not.
  const need = (option: string, holds: boolean, what: string) => {
    if (!holds) throw invalid(`${nameOf(alert, option)} must be ${what}.`);
  };
  const url = URL.parse(alert.url ?? '');
  const needWebUrl = () => need('url', /^https?:$/.test(url?.protocol ?? ''), 'an http(s) URL');
  switch (alert.type) {
    case 'http':
      need(
        'key',
        /^(whsec_[A-Za-z\d+/]{32,}={0,2}|(?!whsec_).{32,})$/.test(alert.key ?? ''),
        '32 or more random characters. Make one with: echo whsec_$(openssl rand -base64 32)',
      );
      return needWebUrl();
    case 'slack':
      return needWebUrl();
    case 'telegram':
      need('token', /^\d+:[\w-]+$/.test(alert.token ?? ''), 'a bot token such as 123:AbC');
      need('chatId', /^(-?\d+|@\w+)$/.test(String(alert.chatId)), 'a number or @channel');
      return alert.url === undefined ? undefined : needWebUrl();
    case 'email':
      need(
        'url',
        /^smtps?:\/\/[^/?#]+\/?(\?[^@#]*)?$/.test(url?.href ?? ''),
        'smtp://user:password@host:port or smtps://…, with any / ? # in the password percent-encoded',
      );
      need('from', /.@./.test(alert.from ?? ''), 'an address');
      need('to', /.@./.test(String(alert.to)), 'one or more addresses');
      return needNodemailer();
    default:
      throw invalid(
        `"${(alert as { type: unknown }).type}" is no type of alert. Use http, slack, telegram or email.`,
      );
  }
}

function needNodemailer(): void {
  try {
    createRequire(import.meta.url).resolve('nodemailer');
  } catch {
    throw invalid('An email alert needs nodemailer. Install it: pnpm add nodemailer');
  }
}
