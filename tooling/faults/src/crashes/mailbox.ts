import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { SMTPServer } from 'smtp-server';
import { HOST } from '../sandbox.ts';

const HOLD_MS = 100;

/**
 * An SMTP server that hesitates before it takes a mail, and drops one whose sender has died
 * meanwhile. So a killed worker leaves jobs undone, which another must take over.
 */
export class Mailbox {
  /** The recipient of each mail, by the comment that it quotes. */
  readonly recipients = new Map<string, string[]>();
  interrupted = 0;
  readonly #gone = new Set<string>();
  #onHolding: (() => Promise<unknown>) | undefined;
  readonly #server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onClose: ({ id }) => void this.#gone.add(id),
    onData: async (stream, { id, envelope }, done) => {
      // Reading fails if the worker is killed halfway.
      const unfolded = (await text(stream).catch(() => '')).replaceAll('=\r\n', '');
      const during = this.#onHolding;
      this.#onHolding = undefined;
      await during?.();
      await sleep(HOLD_MS);
      const comment = /comment-text-\d+/.exec(unfolded)?.[0];
      if (this.#gone.has(id)) this.interrupted++;
      else if (comment) {
        const earlier = this.recipients.get(comment) ?? [];
        this.recipients.set(comment, [...earlier, ...envelope.rcptTo.map((to) => to.address)]);
      }
      done();
    },
  });

  /** Gives its URL. */
  async listen(): Promise<string> {
    // A killed worker resets its connections.
    this.#server.on('error', () => {});
    const listener = this.#server.listen(0, HOST);
    await once(listener, 'listening');
    return `smtp://${HOST}:${(listener.address() as AddressInfo).port}`;
  }

  /** Does `work` while the sender of the next mail waits for its answer. */
  duringNextMail(work: () => Promise<unknown>): Promise<unknown> {
    return new Promise((resolve) => (this.#onHolding = () => work().then(resolve)));
  }

  close(): void {
    this.#server.close();
  }
}
