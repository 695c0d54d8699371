import { type Hooks, MaxiterError } from '@maxiter/core';
import { createTransport, type NodemailerError } from 'nodemailer';
import type { Config } from '../config.ts';
import { type Message, toNodemailer, Transport } from '../message.ts';
import { isFinal, wantsSignIn } from './replies.ts';

export interface SmtpServer {
  url: URL;
  /** On this machine. */
  local: boolean;
  /** The variable that names it. */
  variable: string;
}

export class SmtpTransport extends Transport implements Hooks {
  readonly #server: SmtpServer;
  readonly #timeoutMs: number;
  readonly #pool;
  readonly #sending = new Set<Promise<unknown>>();

  constructor(server: SmtpServer, { poolSize, timeoutMs }: Config) {
    super();
    this.#server = server;
    this.#timeoutMs = timeoutMs;
    // The URL's query outranks these.
    this.#pool = createTransport({
      url: server.url.href,
      pool: true,
      maxConnections: poolSize,
      // Or nodemailer's own limits would end a longer attempt early.
      greetingTimeout: Math.max(timeoutMs, 30_000),
      connectionTimeout: Math.max(timeoutMs, 120_000),
      socketTimeout: Math.max(timeoutMs, 600_000),
      requireTLS: server.url.password !== '' && !server.local,
    });
  }

  async deliver(message: Message, recipients: string[]) {
    const signal = AbortSignal.timeout(this.#timeoutMs);
    const envelope = { from: message.from.address, to: recipients };
    const sending = this.#pool.sendMail({ ...toNodemailer(message), envelope, signal });
    this.#sending.add(sending);
    try {
      const { rejectedErrors = [] } = await sending;
      return rejectedErrors.map((reply) => ({
        address: reply.recipient!,
        reason: reply.response!,
        temporary: !isFinal(reply),
      }));
    } catch (error) {
      throw this.#explain(error as NodemailerError, signal.aborted);
    } finally {
      this.#sending.delete(sending);
    }
  }

  async onShutdown(): Promise<void> {
    await Promise.allSettled(this.#sending);
    this.#pool.close();
  }

  #explain(cause: NodemailerError, late: boolean): MaxiterError {
    const { url, variable } = this.#server;
    const { code, message, rejectedErrors = [] } = cause;
    const final = [cause, ...rejectedErrors].every(isFinal);
    if ((code === 'EENVELOPE' || code === 'EMESSAGE') && final) {
      const text = `${url.host} refused a mail: ${message}`;
      // A queue reads this, and does not ask again.
      const retryable = false;
      return Object.assign(new MaxiterError('MX_MAIL_REJECTED', text, { cause }), { retryable });
    }
    const reason = late ? `no answer within ${this.#timeoutMs} ms` : message.trim();
    const fix =
      code === 'EAUTH' || (code !== 'ETLS' && wantsSignIn(cause))
        ? `Check the user and password in ${variable}.`
        : code === 'ETLS'
          ? `Use smtps:// or a port with STARTTLS in ${variable}.`
          : `Check ${variable} and the server, or try again later.`;
    return new MaxiterError(
      'MX_MAIL_FAILED',
      `A mail was not sent through ${url.host}: ${reason}. ${fix}`,
      { cause },
    );
  }
}
