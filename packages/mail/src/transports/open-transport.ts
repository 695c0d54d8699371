import { resolve } from 'node:path';
import { type Environment, type Instance, type Logger, MaxiterError } from '@maxiter/core';
import type { Config } from '../config.ts';
import type { MemoryInbox } from '../inbox.ts';
import type { Transport } from '../message.ts';
import { FolderTransport } from './folder.ts';

const EXAMPLE = 'smtp://user:password@smtp.example.com:587';
const LOCAL_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

export async function openTransport(
  config: Config,
  { name }: Instance,
  environment: Environment,
  inbox: MemoryInbox,
  logger: Logger,
): Promise<Transport> {
  const variable = environment.variableOf(name, 'url');
  const given = config.url?.trim();
  const testing = environment.name === 'test';
  const folder = (path: string) => new FolderTransport(resolve(environment.root, path), logger);

  const missing = [
    !given && `${variable} (such as ${EXAMPLE})`,
    !config.from && `${environment.variableOf(name, 'from')} (such as "Blog <blog@example.com>")`,
  ].filter(Boolean);
  if (environment.production && missing.length > 0) {
    throw new MaxiterError(
      'MX_MAIL_CONFIG',
      `With NODE_ENV=${environment.name}, "${name}" cannot send mail. Set ${missing.join(' and ')}.`,
    );
  }
  if (!given) return testing ? inbox.open() : folder(`data/${name.replaceAll('/', '.')}`);
  if (/^folder:./i.test(given)) return folder(given.slice('folder:'.length));

  const url = URL.parse(given);
  const isSmtp = url?.protocol === 'smtp:' || url?.protocol === 'smtps:';
  // What follows the host is then the rest of a password, cut off at its "/", "#" or "?".
  if (!isSmtp || !url.hostname || url.pathname.length > 1 || url.hash || url.search.includes('@')) {
    throw new MaxiterError(
      'MX_MAIL_CONFIG',
      `${variable} is no mail URL. Give ${EXAMPLE}, smtps://… or folder:<path>. In a password, write / as %2F, # as %23 and ? as %3F.`,
    );
  }
  const local = LOCAL_HOSTS.includes(url.hostname.toLowerCase());
  // Tests read .env too, and must not write to real people.
  if (testing && !local) return inbox.open();
  const { SmtpTransport } = await import('./smtp.ts');
  return new SmtpTransport({ url, local, variable }, config);
}
