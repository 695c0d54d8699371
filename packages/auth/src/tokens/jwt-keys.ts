import { createPrivateKey, createPublicKey, createSecretKey, type KeyObject } from 'node:crypto';
import {
  AppKeys,
  type Context,
  controller,
  get,
  HttpError,
  inject,
  injectable,
  Instance,
  MaxiterError,
  ModuleConfig,
  NotFoundError,
} from '@maxiter/core';
import { calculateJwkThumbprint, createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import type { Config } from '../config.ts';

type Algorithm = Config['jwt']['algorithm'];

interface Key {
  kid: string;
  signing: KeyObject | undefined;
  verifying: KeyObject;
}

// RFC 8410: an Ed25519 private key in PKCS #8 is this, and then 32 random bytes.
const ED25519 = Buffer.from('302e020100300506032b657004220420', 'hex');

const FITS: Record<Algorithm, (key: KeyObject) => boolean> = {
  HS256: (key) => key.symmetricKeySize! >= 32,
  EdDSA: (key) => key.asymmetricKeyType === 'ed25519',
  ES256: (key) => key.asymmetricKeyDetails?.namedCurve === 'prime256v1',
  RS256: (key) =>
    key.asymmetricKeyType === 'rsa' && key.asymmetricKeyDetails!.modulusLength! >= 2048,
};
const NEEDS: Record<Algorithm, string> = {
  HS256: 'a secret of 32 or more characters',
  EdDSA: 'an Ed25519 key in PEM format',
  ES256: 'a P-256 key in PEM format',
  RS256: 'an RSA key of 2,048 or more bits in PEM format',
};

const misconfigured = (message: string) => new MaxiterError('MX_JWT_KEYS', message);

/** The keys that sign and verify JWTs: the app's own, or those that another issuer publishes. */
@injectable()
export class JwtKeys {
  readonly #config: Config['jwt'];
  readonly #remote: JWTVerifyGetKey | undefined;
  readonly #given: KeyObject[];
  #keys: Promise<Key[]> | undefined;

  constructor(
    @inject(ModuleConfig) { jwt }: Config,
    private readonly appKeys: AppKeys,
    private readonly instance: Instance,
  ) {
    this.#config = jwt;
    this.#remote = jwt.jwksUrl === undefined ? undefined : remoteKeys(jwt);
    this.#given = jwt.keys.map((text, at) => parseKey(text, at, jwt.algorithm));
    if (!this.#remote && this.#given.length === 0 && /^[ER]S/.test(jwt.algorithm)) {
      throw misconfigured(
        `${jwt.algorithm} needs ${NEEDS[jwt.algorithm]} in jwt.keys. EdDSA needs no key of its own.`,
      );
    }
  }

  async signer(): Promise<{ kid: string; key: KeyObject }> {
    const [first] = await this.#all();
    if (first?.signing) return { kid: first.kid, key: first.signing };
    throw misconfigured(
      'This app can verify JWTs but not sign any. Put a private key first in jwt.keys, and leave out jwt.jwksUrl.',
    );
  }

  /** The keys to try for a token. One without a `kid` may be from any. */
  async verifiers(kid: unknown): Promise<(KeyObject | JWTVerifyGetKey)[]> {
    if (this.#remote) return [this.#remote];
    const all = await this.#all();
    const named = all.filter((each) => each.kid === kid);
    return (named.length > 0 ? named : all).map(({ verifying }) => verifying);
  }

  async published(): Promise<object[]> {
    const alg = this.#config.algorithm;
    return (await this.#all())
      .filter(({ verifying }) => verifying.type === 'public')
      .map(({ kid, verifying }) => ({
        ...verifying.export({ format: 'jwk' }),
        kid,
        alg,
        use: 'sig',
      }));
  }

  #all(): Promise<Key[]> {
    if (this.#remote) return Promise.resolve([]);
    return (this.#keys ??= Promise.all(
      (this.#given.length > 0 ? this.#given : this.#derived()).map(async (key) => {
        const verifying = key.type === 'private' ? createPublicKey(key) : key;
        const kid = await calculateJwkThumbprint(verifying);
        return { kid, signing: key.type === 'public' ? undefined : key, verifying };
      }),
    ));
  }

  #derived(): KeyObject[] {
    const { algorithm } = this.#config;
    return this.appKeys.for(`auth:jwt:${this.instance.name}:${algorithm}`).map((bytes) =>
      algorithm === 'HS256'
        ? createSecretKey(bytes)
        : createPrivateKey({
            key: Buffer.concat([ED25519, bytes]),
            format: 'der',
            type: 'pkcs8',
          }),
    );
  }
}

function parseKey(text: string, at: number, algorithm: Algorithm): KeyObject {
  const wrong = () =>
    misconfigured(`jwt.keys[${at}] is not ${NEEDS[algorithm]}, as ${algorithm} needs.`);
  // A public key taken for a secret would let anybody sign.
  if ((algorithm === 'HS256') === text.includes('-----BEGIN')) throw wrong();
  // Many hosts cannot keep a line break in a variable.
  const pem = text.replaceAll('\\n', '\n');
  let key: KeyObject;
  try {
    if (algorithm === 'HS256') key = createSecretKey(Buffer.from(text));
    else key = pem.includes('PRIVATE KEY') ? createPrivateKey(pem) : createPublicKey(pem);
  } catch {
    throw wrong();
  }
  if (FITS[algorithm](key)) return key;
  throw wrong();
}

function remoteKeys({
  jwksUrl,
  algorithm,
  issuer,
  audience,
  keys,
}: Config['jwt']): JWTVerifyGetKey {
  const url = URL.parse(jwksUrl!.trim());
  const local = url?.protocol === 'http:' && /^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname);
  if (!url || (url.protocol !== 'https:' && !local)) {
    throw misconfigured('jwt.jwksUrl must be an https URL.');
  }
  if (algorithm === 'HS256' || !issuer || !audience || keys.length > 0) {
    throw misconfigured(
      "With jwt.jwksUrl, set jwt.issuer, jwt.audience and the issuer's jwt.algorithm (RS256, ES256 or EdDSA), and no jwt.keys.",
    );
  }
  const find = createRemoteJWKSet(url);
  return (header, token) =>
    find(header, token).catch((cause: unknown) => {
      if (cause instanceof errors.JWKSNoMatchingKey) throw cause;
      if (cause instanceof errors.JWKSMultipleMatchingKeys) throw cause;
      // A 401 would make the client throw away a token that may be good.
      throw new HttpError(503, "The keys of the token's issuer cannot be fetched.", { cause });
    });
}

@controller()
export class KeysController {
  constructor(private readonly keys: JwtKeys) {}

  @get('/.well-known/jwks.json', { openapi: false })
  async list(_: unknown, ctx: Context) {
    const keys = await this.keys.published();
    if (keys.length === 0) throw new NotFoundError();
    ctx.header('cache-control', 'public, max-age=300');
    return { keys };
  }
}
