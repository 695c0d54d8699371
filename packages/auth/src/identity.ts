import type { Context, User } from '@maxiter/core';

/** What auth reads of a user. The rest of `ctx.user` is up to the user source. */
export interface Identity {
  readonly id: string | number;
  /** For `role()`. */
  readonly roles?: readonly string[];
  /** Becomes `ctx.tenant`. */
  readonly tenant?: string | null;
  /** Changing it ends the user's sessions, JWTs and refresh tokens. */
  readonly credentialVersion?: number;
}

export type UserId = Identity['id'];
export type KnownUser = User & Identity;

/** The payload of a verified JWT. */
export type Claims = Readonly<Record<string, unknown>> & { readonly sub: string };

/** Where users come from. One module names its class under the key `userSource`. */
export interface UserSource {
  /** Asked once in each request that a guard recognises. Give nothing for who may not sign in. */
  find(id: string, claims?: Claims): KnownUser | undefined | Promise<KnownUser | undefined>;
}

/** What a request was recognised by. */
export interface Credential {
  /** `token` is an API token. */
  readonly kind: 'session' | 'jwt' | 'token';
  /** The id of the session, of the API token, or of the sign-in that a JWT belongs to. */
  readonly id?: string;
  /** What it is limited to. `*` is everything. */
  readonly scopes: readonly string[];
  readonly claims?: Claims;
}

/** A session, without its values. */
export interface SessionInfo {
  /** A hash of the cookie's value, which cannot stand in for it. */
  readonly id: string;
  readonly userId: string | null;
  readonly address: string;
  readonly userAgent: string;
  readonly createdAt: Date;
  /** To within a minute. */
  readonly seenAt: Date;
}

/** Methods of a class under the module key `authHooks`. */
export interface AuthHooks {
  /** Asked whenever a request loads a session. Anything but `true` ends it. */
  validateSession?(session: SessionInfo, ctx: Context): boolean | Promise<boolean>;
  /** Follows the start of a session. A sign-in ends one and starts another. */
  onSessionCreated?(session: SessionInfo): unknown;
  /** Follows the end of a session, unless it merely expired. */
  onSessionDestroyed?(session: SessionInfo): unknown;
  /** Asked about a JWT that has passed every other check. Anything but `true` refuses it. */
  validateJwt?(claims: Claims): boolean | Promise<boolean>;
}

export const versionOf = (user: Identity): number => user.credentialVersion ?? 0;
