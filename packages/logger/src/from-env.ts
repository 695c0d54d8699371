import type { AlertOptions } from './alerts/alert-options.ts';
import type { LoggerOptions } from './options.ts';

type Get = (name: string) => string | undefined;

/** The options that `LOG_…` variables set, and no others. `createLogger` checks them. */
export function logOptionsFromEnv(get: Get): LoggerOptions {
  const text: Get = (name) => get(name)?.trim() || undefined;
  const path = text('LOG_FILE');
  // Tests read .env too, and must not wake anybody.
  const alerts = text('NODE_ENV')?.toLowerCase() === 'test' ? [] : alertsOf(text);
  const options = {
    level: text('LOG_LEVEL'),
    format: text('LOG_FORMAT')?.toLowerCase(),
    template: text('LOG_TEMPLATE'),
    redact: text('LOG_REDACT')?.split(','),
    file: path && {
      path,
      maxBytes: toNumber(text('LOG_FILE_MAX_BYTES')),
      keep: toNumber(text('LOG_FILE_KEEP')),
      maxAgeMs: toNumber(text('LOG_FILE_MAX_AGE_MS')),
    },
    alerts: alerts.length > 0 ? alerts : undefined,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function alertsOf(text: Get): AlertOptions[] {
  const own: Get = (name) => text(`LOG_ALERT_${name}`);
  const any = (...names: string[]) => names.some(own);
  // Half an alert is passed on, to be refused by name.
  const targets = [
    any('HTTP_URL', 'HTTP_KEY') && {
      type: 'http',
      url: own('HTTP_URL'),
      key: own('HTTP_KEY'),
      encrypt: !/^(false|0|no|off)$/i.test(own('HTTP_ENCRYPT') ?? 'no'),
    },
    any('SLACK_URL') && { type: 'slack', url: own('SLACK_URL') },
    any('TELEGRAM_TOKEN', 'TELEGRAM_CHAT_ID') && {
      type: 'telegram',
      token: own('TELEGRAM_TOKEN'),
      chatId: own('TELEGRAM_CHAT_ID'),
      url: own('TELEGRAM_URL'),
    },
    any('EMAIL_TO', 'EMAIL_URL') && {
      type: 'email',
      to: own('EMAIL_TO'),
      url: own('EMAIL_URL') ?? text('MAIL_URL'),
      from: own('EMAIL_FROM') ?? text('MAIL_FROM'),
    },
  ].filter((target) => target !== false);
  return targets.map((target) => {
    const setting: Get = (name) => own(`${target.type.toUpperCase()}_${name}`) ?? own(name);
    return {
      ...target,
      level: setting('LEVEL'),
      title: setting('TITLE'),
      batchMs: toNumber(setting('BATCH_MS')),
      intervalMs: toNumber(setting('INTERVAL_MS')),
      timeoutMs: toNumber(setting('TIMEOUT_MS')),
      retries: toNumber(setting('RETRIES')),
    } as AlertOptions;
  });
}

const toNumber = (text: string | undefined) => (text === undefined ? undefined : Number(text));
