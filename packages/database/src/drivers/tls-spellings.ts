import { type UrlOption, plain } from './url-options.ts';

/** How much of the server's certificate is checked: nothing, who signed it, or also its name. */
export type Check = 'none' | 'signer' | 'full';

/** What one option says. */
export interface Wish {
  /** `hinted` is `offered` and `implied` is `always`, unless another option says otherwise. */
  use?: 'never' | 'hinted' | 'offered' | 'implied' | 'always';
  check?: Check;
}

type Meanings = Record<string, Wish>;

const NEVER: Wish = { use: 'never' };
const OFFERED: Wish = { use: 'offered' };
const UNCHECKED: Wish = { use: 'always', check: 'none' };
const CHECKED: Wish = { use: 'always', check: 'full' };
/** With no word on the certificate. */
const REQUIRED: Wish = { use: 'always' };

const flag = (yes: Wish, no: Wish): Meanings => ({
  true: yes,
  1: yes,
  yes,
  on: yes,
  false: no,
  0: no,
  no,
  off: no,
});

const MODES: Meanings = {
  ...flag(CHECKED, NEVER),
  disable: NEVER,
  disabled: NEVER,
  none: NEVER,
  allow: OFFERED,
  prefer: OFFERED,
  preferred: OFFERED,
  require: REQUIRED,
  required: REQUIRED,
  noverify: UNCHECKED,
  skipverify: UNCHECKED,
  trust: UNCHECKED,
  // Both drivers' users have had the name checked under this word, so it stays checked.
  verifyca: CHECKED,
  verifyfull: CHECKED,
  verifyidentity: CHECKED,
};

// Where these come from, TLS is used when the server has it.
const WAIVED: Wish = { use: 'hinted', check: 'none' };

const SPELLINGS: [RegExp, Meanings][] = [
  [/^(?:ssl|tls)(?:mode)?$/, MODES],
  [/^(?:use(?:ssl|tls)|(?:ssl|tls)enabled?|enable(?:ssl|tls)|encrypt)$/, flag(REQUIRED, NEVER)],
  [/^(?:require(?:ssl|tls)|sslrequired?)$/, flag(REQUIRED, {})],
  [/^ssldisabled$/, flag(NEVER, REQUIRED)],
  [/^sslaccept$/, { strict: CHECKED, acceptinvalidcerts: { use: 'implied', check: 'none' } }],
  [/^(?:ssl)?rejectunauthorized$/, flag(CHECKED, { use: 'implied', check: 'none' })],
  [/^(?:verifyservercertificate|sslverify(?:cert|servercert)?)$/, flag(CHECKED, WAIVED)],
  [/^(?:sslverifyidentity|sslcheckhostname)$/, flag(CHECKED, {})],
  [/^trustservercertificate$/, flag(WAIVED, { check: 'full' })],
  [
    /^sslfactory$/,
    {
      orgpostgresqlsslnonvalidatingfactory: { use: 'implied', check: 'none' },
      orgpostgresqlssldefaultjavasslfactory: { use: 'implied', check: 'full' },
    },
  ],
  // These values ask for what happens anyway.
  [/^sslsni$/, { 1: {} }],
  [/^sslcompression$/, { 0: {} }],
  [/^gssencmode$/, { disable: {}, prefer: {} }],
];

const meaningsOf = ({ name }: UrlOption) => SPELLINGS.find(([names]) => names.test(name))?.[1];

export const isWish = (option: UrlOption) => meaningsOf(option) !== undefined;

/** `undefined` for a value that the option does not have. */
export function wishOf(option: UrlOption): Wish | undefined {
  const meanings = meaningsOf(option) ?? {};
  const value = plain(option.value);
  return Object.hasOwn(meanings, value) ? meanings[value] : undefined;
}
