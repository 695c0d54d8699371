import { hash, randomBytes } from 'node:crypto';

/** 256 random bits, in 43 characters. */
export const newSecret = (): string => randomBytes(32).toString('base64url');

export const isSecret = (text: unknown): text is string =>
  typeof text === 'string' && /^[\w-]{43}$/.test(text);

/** What is stored in place of a secret. It is random and long, so a fast hash is enough. */
export const digest = (secret: string): string => hash('sha256', secret, 'base64url');
