import { randomUUID } from 'node:crypto';
import { domainToASCII } from 'node:url';
import { Instance, MaxiterError, ModuleConfig, Views, inject, injectable } from '@maxiter/core';
import { renderBody } from './body.ts';
import type { Config } from './config.ts';
import { Courier } from './courier.ts';
import { type Attachment, checkMail, type Mail } from './mail.ts';
import type { Message, Receipt } from './message.ts';

/** Sends mail whose bodies are views of the instance that injects it. */
export abstract class Mailer {
  /** Sends now. Rejects unless the mail was taken for at least one recipient. */
  abstract send(mail: Mail): Promise<Receipt>;
  /** Checks and renders now, and leaves sending to a worker. With no queue mounted, it sends now. */
  abstract queue(mail: Mail): Promise<void>;
}

const DEVELOPMENT_SENDER = { address: 'app@localhost' };

@injectable()
export class InstanceMailer extends Mailer {
  constructor(
    private readonly courier: Courier,
    private readonly views: Views,
    private readonly instance: Instance,
    @inject(ModuleConfig) private readonly config: Config,
  ) {
    super();
  }

  async send(mail: Mail): Promise<Receipt> {
    return this.courier.send(await this.#compose(mail));
  }

  async queue(mail: Mail): Promise<void> {
    return this.courier.queue(await this.#compose(mail));
  }

  async #compose(mail: Mail): Promise<Message> {
    const checked = checkMail(mail, this.instance.name);
    const { to, cc, bcc, replyTo, subject, headers } = checked;
    const from = checked.from ?? this.config.from ?? DEVELOPMENT_SENDER;
    const { text, html } = await renderBody(this.views, checked);
    this.#checkSize([text, html ?? '', ...checked.attachments.map(({ content }) => content)]);
    const attachments = await Promise.all(checked.attachments.map(readAttachment));
    const id = `<${randomUUID()}@${domainToASCII(from.address.split('@')[1]!) || 'localhost'}>`;
    return { id, from, to, cc, bcc, replyTo, subject, text, html, attachments, headers };
  }

  #checkSize(parts: Attachment['content'][]): void {
    const { maxBytes } = this.config;
    const sizes = parts.map((part) => (part instanceof Blob ? part.size : Buffer.byteLength(part)));
    const bytes = sizes.reduce((sum, size) => sum + size);
    if (bytes <= maxBytes) return;
    throw new MaxiterError(
      'MX_MAIL_TOO_LARGE',
      `A mail of "${this.instance.name}" holds ${bytes} bytes, and the limit is ${maxBytes}. Send a link instead, or raise maxBytes in the mail's config.`,
    );
  }
}

async function readAttachment({ content, ...file }: Attachment) {
  if (!(content instanceof Blob)) return { ...file, content: Buffer.from(content) };
  const contentType = file.contentType ?? /^[\w.+-]+\/[\w.+-]+/.exec(content.type)?.[0];
  return { ...file, contentType, content: Buffer.from(await content.arrayBuffer()) };
}
