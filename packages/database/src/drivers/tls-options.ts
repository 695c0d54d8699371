import type { SecureContextOptions } from 'node:tls';
import { takeTlsFiles } from './tls-files.ts';
import { type Check, type Wish, isWish, wishOf } from './tls-spellings.ts';
import { type UrlOption, type UrlOptions } from './url-options.ts';

/** The TLS that a URL asks for. */
export interface Tls {
  /** Whether a server without TLS will do. */
  optional: boolean;
  check: Check;
  context: SecureContextOptions;
}

export type Said = Wish & { option: UrlOption; context?: SecureContextOptions };

const STRICTEST_FIRST = ['full', 'signer', 'none'] as const;
const CONTEXT_KEYS = [
  'ca',
  'cert',
  'key',
  'passphrase',
  'ciphers',
  'minVersion',
  'maxVersion',
  'crl',
  'pfx',
  'ecdhCurve',
  'secureOptions',
  'sigalgs',
];
const VERSIONS = /^(?:sslminprotocolversion|tlsversions?|enabled(?:tls|ssl)protocols(?:uites)?)$/;

/**
 * Gives `false` for no TLS, and `undefined` if the URL does not say. Where options differ on the
 * certificate, the strictest holds. `more` is what options of one database alone have said.
 */
export function takeTls(options: UrlOptions, more: Said[] = []): Tls | false | undefined {
  const said = [...takeWishes(options), ...more];
  const saying = (use: Wish['use']) => said.find((wish) => wish.use === use);
  const [never, always] = [saying('never'), saying('always')];
  if (never && always) {
    throw options.refuse(
      always.option,
      `which asks for TLS, and "${never.option.key}", which turns it off. Remove one of them.`,
    );
  }
  const files = takeTlsFiles(options, !never);
  const versions = options.take(({ name, value }) => VERSIONS.test(name) && /1\.[23]/.test(value));
  if (never) return false;
  if (!files.ca && !files.cert && versions.length === 0 && !said.some(({ use }) => use)) {
    return undefined;
  }

  const context: SecureContextOptions = Object.assign({}, ...said.map((it) => it.context), files);
  if (versions.some(({ value }) => !value.includes('1.2'))) context.minVersion = 'TLSv1.3';
  const implied = files.ca ?? files.cert ?? saying('implied');
  const optional = !always && (saying('offered') !== undefined || !implied);
  const stated = STRICTEST_FIRST.find((check) => said.some((wish) => wish.check === check));
  // MySQL's REQUIRED checks nothing, or the signer if one is named. pg checks all for "require".
  const lenient = options.server.url.dialect === 'mysql' && (always || optional);
  const usual = lenient ? (files.ca ? 'signer' : 'none') : 'full';
  return { optional, check: stated ?? usual, context };
}

function takeWishes(options: UrlOptions): Said[] {
  const said = options.take(isWish).map((option): Said => {
    if (option.name === 'ssl' && option.value.startsWith('{')) return fromJson(options, option);
    const wish = wishOf(option);
    if (wish) return { option, ...wish };
    throw options.refuse(
      option,
      'with a value that is not known. Write sslmode= with disable, prefer, no-verify or verify-full.',
    );
  });
  return options.server.url.dialect === 'postgres' ? asInPg(options, said) : asInMysql(said);
}

const withoutCheck = ({ option, use }: Said): Said => ({ option, use });

/** `ssl=true` leaves the certificate to a mode that stands before it. */
function asInMysql(said: Said[]): Said[] {
  const mode = said.findIndex(({ option }) => option.name === 'sslmode');
  return said.map((it, at) =>
    mode >= 0 && at > mode && it.option.key === 'ssl' && !it.context ? withoutCheck(it) : it,
  );
}

/** pg's own options check as much as they do in pg, whatever other spelling stands beside them. */
function asInPg(options: UrlOptions, said: Said[]): Said[] {
  const own = new URL(options.server.url.target).searchParams;
  const libpq = options.take(({ key }) => key === 'uselibpqcompat').at(-1)?.value === 'true';
  const mode = said.findLast(({ option }) => option.key === 'sslmode');
  if (!mode) {
    const key = ['sslrootcert', 'sslcert', 'sslkey'].find((it) => own.get(it));
    if (!key) return said;
    return [
      ...said,
      { option: { key, name: key, value: own.get(key)! }, use: 'always', check: 'full' },
    ];
  }
  const check = libpq ? checkOfLibpq(mode.option.value, own.get('sslrootcert')) : undefined;
  const others = said.filter((it) => it !== mode);
  return [
    { ...mode, check: check ?? mode.check ?? 'full' },
    ...others.map((it) => (/^ssl(?:mode)?$/.test(it.option.key) ? withoutCheck(it) : it)),
  ];
}

function checkOfLibpq(mode: string, signer: string | null): Check | undefined {
  if (mode === 'prefer' || (mode === 'require' && !signer)) return 'none';
  // Anyone can get a certificate from one of the system's authorities.
  const named = signer && signer.toLowerCase() !== 'system';
  return named && (mode === 'require' || mode === 'verify-ca') ? 'signer' : undefined;
}

/** mysql2's own form: `ssl={"rejectUnauthorized":true}`. */
function fromJson(options: UrlOptions, option: UrlOption): Said {
  let parsed: Record<string, unknown>;
  try {
    parsed = JSON.parse(option.value) as typeof parsed;
  } catch {
    throw options.refuse(option, 'whose value is not JSON. Write sslmode=verify-full instead.');
  }
  const { rejectUnauthorized, verifyIdentity, ...context } = parsed;
  if (Object.keys(context).some((key) => !CONTEXT_KEYS.includes(key) && key !== 'require')) {
    throw options.refuse(
      option,
      `with a key that is not supported. Keep to rejectUnauthorized, verifyIdentity, ${CONTEXT_KEYS.join(', ')}.`,
    );
  }
  const byName = verifyIdentity || options.server.url.dialect === 'postgres';
  const check = rejectUnauthorized === false ? 'none' : byName ? 'full' : 'signer';
  return { option, use: 'always', check, context };
}
