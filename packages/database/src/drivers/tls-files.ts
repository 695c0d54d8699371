import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type SecureContextOptions, createSecureContext, getCACertificates } from 'node:tls';
import { withHome } from '../database-url.ts';
import { codeOf } from '../errors.ts';
import type { UrlOption, UrlOptions } from './url-options.ts';

const NAMES = {
  ca: /^(?:sslrootcert|(?:ssl|tls)ca(?:file|cert)?|ca(?:cert|file)|(?:root|ca)certificate|serversslcert)$/,
  cert: /^(?:ssl|tls)cert(?:ificate|file)?$/,
  key: /^(?:ssl|tls)key(?:file)?$/,
  passphrase: /^ssl(?:key)?pass(?:word|phrase)$/,
};

export type TlsFiles = Pick<SecureContextOptions, keyof typeof NAMES>;

/** The certificates and the key that a URL names. */
export function takeTlsFiles(options: UrlOptions, read: boolean): TlsFiles {
  const [ca, cert, key, passphrase] = Object.values(NAMES).map((names) =>
    options.take(({ name }) => names.test(name)).findLast(({ value }) => value !== ''),
  );
  if (!read) return {};
  const files: TlsFiles = {};
  if (ca) {
    files.ca =
      ca.value.toLowerCase() === 'system'
        ? [...getCACertificates(), ...getCACertificates('system')]
        : readPem(options, ca, 'CERTIFICATE');
  }
  if (cert && key) {
    files.cert = readPem(options, cert, 'CERTIFICATE');
    files.key = readPem(options, key, 'PRIVATE KEY');
    files.passphrase = passphrase?.value;
    try {
      createSecureContext(files);
    } catch (error) {
      throw options.refuse(
        key,
        `whose key cannot be used (${codeOf(error)}). It must belong to the certificate, and a locked one needs sslpassword.`,
      );
    }
  } else if (cert?.key.toLowerCase() === 'sslcert' && !ca) {
    // Prisma's word for one more authority to trust.
    files.ca = [...getCACertificates(), readPem(options, cert, 'CERTIFICATE')];
  } else if (cert ?? key) {
    throw options.refuse(
      (cert ?? key)!,
      'but a client needs both sslcert and sslkey. Add the other.',
    );
  }
  return files;
}

function readPem(options: UrlOptions, option: UrlOption, holds: string): string {
  const path = withHome(option.value);
  let text: string;
  try {
    text = readFileSync(existsSync(path) ? path : resolve(options.server.root, path), 'utf8');
  } catch (error) {
    throw options.refuse(option, `whose file cannot be read (${codeOf(error)}). Check its path.`);
  }
  if (text.includes(`${holds}-----`)) return text;
  throw options.refuse(option, `whose file holds no ${holds.toLowerCase()}. Name one in PEM form.`);
}
