import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { AppKeys, Environment, type Instance, MaxiterError } from '@maxiter/core';
import type { Message } from './message.ts';

/** Looked up rather than injected, so that an app without a queue needs no key. */
export function sealingKeys(instance: Instance): readonly Uint8Array[] {
  const environment = instance.resolve(Environment);
  // Each app in a test has a random key, and a worker must open what another app has stored.
  if (environment.name === 'test' && !environment.get('APP_KEY')) return [new Uint8Array(32)];
  return instance.resolve(AppKeys).for('mail');
}

/** A stored mail may hold a link that signs somebody in, and whoever reads the database sees jobs. */
export function seal(message: Message, key: Uint8Array): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  const data = [cipher.update(pack(message)), cipher.final()];
  return `v1.${Buffer.concat([iv, cipher.getAuthTag(), ...data]).toString('base64')}`;
}

export function unseal(sealed: string, keys: readonly Uint8Array[]): Message {
  const bytes = Buffer.from(sealed.slice('v1.'.length), 'base64');
  for (const key of keys) {
    try {
      const cipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12));
      cipher.setAuthTag(bytes.subarray(12, 28));
      return unpack(Buffer.concat([cipher.update(bytes.subarray(28)), cipher.final()]));
    } catch {
      // It may have been sealed with an earlier key.
    }
  }
  throw new MaxiterError(
    'MX_MAIL_KEY',
    'This mail was queued under another APP_KEY. Add that key to APP_PREVIOUS_KEYS, and retry the job.',
  );
}

/** A line of JSON and then the files, which inside it would have to be encoded a second time. */
function pack({ attachments, ...message }: Message): Buffer {
  const files = attachments.map(({ content, ...file }) => ({ ...file, size: content.length }));
  const line = Buffer.from(`${JSON.stringify({ ...message, files })}\n`);
  return Buffer.concat([line, ...attachments.map(({ content }) => content)]);
}

function unpack(bytes: Buffer): Message {
  let at = bytes.indexOf('\n') + 1;
  const { files, ...message } = JSON.parse(bytes.toString('utf8', 0, at));
  const attachments = files.map(({ size, ...file }: { size: number }) => ({
    ...file,
    content: bytes.subarray(at, (at += size)),
  }));
  return { ...message, attachments };
}
