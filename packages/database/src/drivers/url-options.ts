import type { MaxiterError } from '@maxiter/core';
import { urlError } from '../database-url.ts';
import type { Server } from './server.ts';

export interface UrlOption {
  /** As it was written. */
  key: string;
  /** In lower case and without punctuation, so that `ssl-mode` and `sslMode` are one. */
  name: string;
  value: string;
}

const ABOUT_SECURITY =
  /ssl|tls|cert|crypt|secur|trust|verif|keystore|auth|^gss|^krb|kerberos|^require|channelbinding|publickey|^ca(?:file|path)?$|readonly|role$/;

const ABOUT_DATA =
  /^(?:host(?:name|addr)?|server|port|db|dbname|database(?:name)?|user(?:name|id)?|uid|pwd|pass(?:word|wd|file)?|service|(?:unix)?socket(?:path|factory)?|cloudsqlinstance|(?:read)?default(?:s?file|group)|options|replication|sessionvariables|init(?:command|sql)|targetsessionattrs|targetservertype|(?:current|default)?schema)$|searchpath$/;

const SETTINGS: [RegExp, string][] = [
  [/^(?:connectionlimit|max|pool|(?:max(?:imum)?)?poolsize|poolmaxconns)$/, 'poolSize'],
  [/^(?:(?:connect(?:ion)?|pool)timeout(?:millis)?|timeout)$/, 'busyTimeoutMs'],
  [/^(?:statementcachesize|maxpreparedstatements|preparedstatements)$/, 'statementCacheSize'],
];

export const plain = (text: string) => text.toLowerCase().replaceAll(/[^a-z\d]/g, '');

/** The options of a server's URL. Each is acted on, handed to the driver, refused or warned of. */
export class UrlOptions {
  readonly server: Server;
  readonly #url: URL;
  #left: UrlOption[];

  constructor(server: Server) {
    this.server = server;
    this.#url = new URL(server.url.target);
    this.#left = [...this.#url.searchParams].map(([key, value]) => ({
      key,
      name: plain(key),
      value,
    }));
    const texts = [this.#url.pathname, ...this.#left.map(({ value }) => value)];
    if (texts.some((text) => /[?;&](?:use)?(?:ssl|tls)[\w-]{0,30}=/i.test(text))) {
      throw urlError(
        server.instance,
        'has a TLS option inside a name or a value. Put "?" before the first option and "&" before each other one.',
      );
    }
  }

  /** Removes and gives the options that the caller will answer for. */
  take(wanted: (option: UrlOption) => boolean): UrlOption[] {
    const taken = this.#left.filter(wanted);
    this.#left = this.#left.filter((option) => !taken.includes(option));
    return taken;
  }

  /** No value is ever shown: it may be a secret. */
  refuse(option: UrlOption, problem: string): MaxiterError {
    return urlError(this.server.instance, `has the option ${shown(option)}, ${problem}`);
  }

  /** Gives the URL for the driver, with the options that it knows by exactly these `keys`. */
  finish(keys: readonly string[]): string {
    const url = new URL(this.#url);
    const passed = this.take(({ key }) => keys.includes(key));
    url.search = passed.map(({ key, value }) => `${key}=${encodeURIComponent(value)}`).join('&');

    this.take((option) => this.#holdsAnyway(option));
    for (const option of this.#left) {
      if (ABOUT_DATA.test(option.name)) {
        const meant = keys.find(
          (key) => plain(key) === option.name.replace(/^(unix)?socket$/, 'socketpath'),
        );
        throw this.refuse(
          option,
          'which is not supported, and to ignore it could reach other data. ' +
            (meant
              ? `Write it as "${meant}".`
              : `Remove it, and name the place as in ${this.server.url.dialect}://user:password@host:port/name.`),
        );
      }
      if (ABOUT_SECURITY.test(option.name)) {
        throw this.refuse(
          option,
          'which is not supported, and to ignore it could be unsafe. Remove it. For TLS there are ' +
            'sslmode and the PEM files sslrootcert, sslcert and sslkey.',
        );
      }
    }
    if (this.#left.length > 0) {
      const list = [...new Set(this.#left.map((option) => shown(option) + hintFor(option)))];
      this.server.logger.warn(
        `The url of "${this.server.instance}" has options that are ignored: ${list.join(', ')}. Remove them.`,
      );
    }
    return url.href;
  }

  #holdsAnyway({ name, value }: UrlOption): boolean {
    if (name === 'readonly') return value.toLowerCase() === 'false';
    const { hostname, port, pathname, username, password } = this.#url;
    const database = pathname.slice(1);
    const parts = { host: hostname, port, user: username, password, database, dbname: database };
    if (/^(?:charset|(?:client|character)?encoding)$/.test(name))
      return /^utf-?8(?:mb4)?$/i.test(value);
    return Object.entries(parts).some(
      ([part, text]) => part === name && text === encodeURIComponent(value),
    );
  }
}

/** What has no value may be the rest of a password with an "&" in it. */
const shown = ({ key, value }: UrlOption) =>
  value !== '' || /^(?:ssl|tls)(?:.?mode)?$/i.test(key)
    ? JSON.stringify(key)
    : '(one without a value)';

function hintFor({ name }: UrlOption): string {
  const setting = SETTINGS.find(([names]) => names.test(name))?.[1];
  return setting ? ` (use the setting ${setting})` : '';
}
