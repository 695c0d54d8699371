import { MaxiterError } from '@maxiter/core';
import { type Message, recipientsOf, type Transport } from './message.ts';

/** The mail that an app has sent under `NODE_ENV=test`. */
export abstract class Inbox {
  /** Oldest first. */
  abstract readonly messages: readonly Message[];
  /** Those that name this address in `to`, `cc` or `bcc`. */
  abstract to(address: string): Message[];
  abstract clear(): void;
}

export class MemoryInbox extends Inbox implements Transport {
  #messages: Message[] | undefined;

  /** Makes this the app's transport. */
  open(): this {
    this.#messages = [];
    return this;
  }

  /** Throws when unused, or a test that expects no mail could never fail. */
  get messages(): Message[] {
    if (this.#messages) return this.#messages;
    throw new MaxiterError(
      'MX_MAIL_NO_INBOX',
      'This app’s mail does not go to the inbox. Boot it with NODE_ENV=test and no mail URL.',
    );
  }

  to(address: string): Message[] {
    const wanted = address.trim().toLowerCase();
    return this.messages.filter((message) =>
      recipientsOf(message).some((each) => each.toLowerCase() === wanted),
    );
  }

  clear(): void {
    this.#messages &&= [];
  }

  async deliver(message: Message) {
    this.messages.push(message);
    return [];
  }
}
