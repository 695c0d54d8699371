import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { AppKeys, inject, injectable, ModuleConfig } from '@maxiter/core';
import type { Config } from '../config.ts';

// No JSON text begins like this.
const MARK = 'aes1:';
const PURPOSE = 'auth:session-values';

/** Encrypts values for the store if the config says so. `place` ties each to its session and name. */
@injectable()
export class ValueCipher {
  constructor(
    @inject(ModuleConfig) private readonly config: Config,
    private readonly keys: AppKeys,
  ) {}

  seal(text: string, place: string): string {
    if (!this.config.session.encrypt) return text;
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.keys.for(PURPOSE)[0], nonce);
    cipher.setAAD(Buffer.from(place));
    const body = Buffer.concat([cipher.update(text), cipher.final()]);
    return MARK + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url');
  }

  /** Undefined if no key fits. */
  open(stored: string, place: string): string | undefined {
    if (!stored.startsWith(MARK)) return stored;
    const bytes = Buffer.from(stored.slice(MARK.length), 'base64url');
    for (const key of this.keys.for(PURPOSE)) {
      try {
        const options = { authTagLength: 16 };
        const cipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12), options);
        cipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(12, 28));
        return Buffer.concat([cipher.update(bytes.subarray(28)), cipher.final()]).toString();
      } catch {
        continue;
      }
    }
    return undefined;
  }
}
