import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Logger, MaxiterError } from '@maxiter/core';
import { type Message, toNodemailer, Transport } from '../message.ts';

/** Writes each message as `.eml`, and its bodies beside it, where links can be read and clicked. */
export class FolderTransport extends Transport {
  readonly #folder: string;
  readonly #logger: Logger;

  constructor(folder: string, logger: Logger) {
    super();
    this.#folder = folder;
    this.#logger = logger;
  }

  async deliver(message: Message, recipients: string[]) {
    const { createTransport } = await import('nodemailer');
    const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
    const { message: eml } = await composer.sendMail(toNodemailer(message));
    const txt = `To: ${recipients.join(', ')}\nSubject: ${message.subject}\n\n${message.text}`;
    // The mark tells a browser the encoding, which in a mail is a header's job.
    const html = message.html && `\ufeff${message.html}`;
    const time = new Date().toISOString().replaceAll(':', '-');
    const path = join(this.#folder, `${time}-${message.id.slice(1, 9)}`);
    try {
      await mkdir(this.#folder, { recursive: true });
      for (const [extension, content] of Object.entries({ txt, html, eml })) {
        if (content) await writeFile(`${path}.${extension}`, content, { mode: 0o600 });
      }
    } catch (cause) {
      throw new MaxiterError(
        'MX_MAIL_FAILED',
        `A mail cannot be written to ${this.#folder}: ${(cause as Error).message}. Make that folder writable.`,
        { cause },
      );
    }
    this.#logger.info(`Mail to ${recipients.join(', ')} written to ${path}.txt`);
    return [];
  }
}
