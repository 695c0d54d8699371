import { argon2, randomBytes, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { inject, injectable, MaxiterError, ModuleConfig } from '@maxiter/core';
import type { Config } from './config.ts';

const PHC = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$([A-Za-z\d+/]{11,})\$([A-Za-z\d+/]{22,})$/;

const MAX_NORMALISED = 4096;

const encode = (bytes: Buffer) => bytes.toString('base64').replace(/=+$/, '');

interface Cost {
  memory: number;
  passes: number;
  parallelism: number;
}

/** Hashes passwords with argon2id, in the PHC format that other implementations read. */
@injectable()
export class Passwords {
  readonly #cost: Cost;
  readonly #prefix: string;

  /** @internal */
  constructor(@inject(ModuleConfig) { passwords: { memoryKib, passes } }: Config) {
    this.#cost = { memory: memoryKib, passes, parallelism: 1 };
    this.#prefix = `$argon2id$v=19$m=${memoryKib},t=${passes},p=1$`;
  }

  /** A salted hash, to store. */
  async hash(password: string): Promise<string> {
    const salt = randomBytes(16);
    const tag = await derive(password, salt, 32, this.#cost);
    return `${this.#prefix}${encode(salt)}$${encode(tag)}`;
  }

  /** Without a hash it is false, after the same work: so time does not tell who has an account. */
  async verify(password: string, hash: string | null | undefined): Promise<boolean> {
    if (!hash) return this.hash(password).then(() => false);
    const [, memory, passes, parallelism, salt, tag] = PHC.exec(hash) ?? [];
    if (!salt || !tag) {
      throw new MaxiterError(
        'MX_PASSWORD_HASH',
        'A stored password is no argon2id hash in PHC format. Give its account a new password.',
      );
    }
    const expected = Buffer.from(tag, 'base64');
    const cost = {
      memory: Number(memory),
      passes: Number(passes),
      parallelism: Number(parallelism),
    };
    const actual = await derive(password, Buffer.from(salt, 'base64'), expected.length, cost);
    return timingSafeEqual(actual, expected);
  }

  /** Whether a hash was made at another cost than the configured one. */
  needsRehash(hash: string): boolean {
    return !hash.startsWith(this.#prefix);
  }
}

/** Keyboards differ in how they compose an accented letter. Ordering accents takes quadratic time. */
const normal = (password: string) =>
  password.length > MAX_NORMALISED ? password : password.normalize('NFKC');

const derive = (password: string, nonce: Buffer, tagLength: number, cost: Cost) =>
  promisify(argon2)('argon2id', { message: normal(password), nonce, tagLength, ...cost });
