import { Environment, injectable } from '@maxiter/core';
import type { Message } from './message.ts';

/** A message that the transport has taken. */
export interface SentMessage extends Message {
  sentAt: Date;
}

/** The mail that this process has sent lately, for a developer's tools. Production keeps none. */
export abstract class RecentMail {
  /** Latest first. */
  abstract readonly messages: readonly SentMessage[];
}

const MAX_MESSAGES = 50;
const MAX_BYTES = 25 * 1024 * 1024;

const sizeOf = ({ text, html = '', attachments }: Message) =>
  attachments.reduce((sum, { content }) => sum + content.length, Buffer.byteLength(text + html));

@injectable()
export class MailLog extends RecentMail {
  #kept: { message: SentMessage; bytes: number }[] = [];

  constructor(private readonly environment: Environment) {
    super();
  }

  get messages(): SentMessage[] {
    return this.#kept.map(({ message }) => message);
  }

  add(message: Message): void {
    if (this.environment.production) return;
    const latest = { message: { ...message, sentAt: new Date() }, bytes: sizeOf(message) };
    // A queued mail is sent again for the recipients that were put off.
    const earlier = this.#kept.filter((each) => each.message.id !== message.id);
    let total = latest.bytes;
    const fitting = earlier.filter(({ bytes }) => (total += bytes) <= MAX_BYTES);
    this.#kept = [latest, ...fitting].slice(0, MAX_MESSAGES);
  }
}
