import { randomUUID } from 'node:crypto';
import { inject, injectable, Instance, MaxiterError, ModuleConfig } from '@maxiter/core';
import { decodeProtectedHeader, errors, jwtVerify, type JWTVerifyGetKey, SignJWT } from 'jose';
import type { Config } from '../config.ts';
import { Declarations } from '../declarations.ts';
import { Refusals } from '../guards/refusals.ts';
import { type Claims, type Identity, versionOf } from '../identity.ts';
import { JwtKeys } from './jwt-keys.ts';
import { checkScopes } from './scopes.ts';

/** What a JWT says besides who its user is. */
export interface JwtOptions {
  /** Everything by default. */
  scopes?: readonly string[];
  /** Instead of the config's `jwt.lifetimeMs`. */
  lifetimeMs?: number;
  /** Further claims, which whoever holds the token can read. They cannot replace the usual ones. */
  claims?: Record<string, unknown>;
}

/** Signs and verifies JSON Web Tokens. */
@injectable()
export class Jwts {
  readonly #config: Config['jwt'] & { issuer: string; audience: string };

  constructor(
    @inject(ModuleConfig) { jwt }: Config,
    { name }: Instance,
    private readonly keys: JwtKeys,
    private readonly declarations: Declarations,
    private readonly refusals: Refusals,
  ) {
    const own = `maxiter:${name}`;
    this.#config = { ...jwt, issuer: jwt.issuer ?? own, audience: jwt.audience ?? own };
  }

  /** A token that guards accept as this user until it expires. */
  async sign(user: Identity, options: JwtOptions = {}): Promise<string> {
    const { algorithm, issuer, audience } = this.#config;
    const { scopes = ['*'], lifetimeMs = this.#config.lifetimeMs, claims } = options;
    if (!(lifetimeMs >= 1000 && Number.isFinite(lifetimeMs))) {
      throw new MaxiterError(
        'MX_TOKEN_LIFETIME',
        `lifetimeMs is ${lifetimeMs}. Give 1,000 (one second) or more.`,
      );
    }
    const { kid, key } = await this.keys.signer();
    return new SignJWT({ ...claims, scope: checkScopes(scopes).join(' '), ver: versionOf(user) })
      .setProtectedHeader({ alg: algorithm, typ: 'JWT', kid })
      .setSubject(String(user.id))
      .setIssuer(issuer)
      .setAudience(audience)
      .setJti(randomUUID())
      .setIssuedAt()
      .setExpirationTime(new Date(Date.now() + lifetimeMs))
      .sign(key);
  }

  /** The claims of a genuine token, or a 401. Only a guard also asks whether it has been revoked. */
  async verify(token: string): Promise<Claims> {
    const claims = await this.#claimsOf(token);
    for (const hooks of this.declarations.hooks) {
      if (hooks.validateJwt && (await hooks.validateJwt(claims)) !== true)
        throw this.refusals.invalidToken();
    }
    return claims;
  }

  async #claimsOf(token: string): Promise<Claims> {
    const { algorithm, issuer, audience, clockToleranceMs } = this.#config;
    const checks = {
      algorithms: [algorithm],
      issuer,
      audience,
      requiredClaims: ['exp', 'sub'],
      clockTolerance: clockToleranceMs / 1000,
    };
    const keys: object[] = await this.keys.verifiers(this.#kidOf(token));
    for (const key of keys) {
      try {
        const { payload } = await jwtVerify(token, key as JWTVerifyGetKey, checks);
        if (typeof payload.sub === 'string') return payload as Claims;
      } catch (error) {
        if (!(error instanceof errors.JOSEError)) throw error;
        // Without a kid, any of the issuer's keys may be the one. They join this loop.
        if (error instanceof errors.JWKSMultipleMatchingKeys)
          for await (const candidate of error) keys.push(candidate);
        if (error instanceof errors.JWTExpired)
          throw this.refusals.invalidToken('The token has expired.');
      }
    }
    throw this.refusals.invalidToken();
  }

  #kidOf(token: string): unknown {
    try {
      return decodeProtectedHeader(token).kid;
    } catch {
      throw this.refusals.invalidToken();
    }
  }
}
