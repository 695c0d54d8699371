import { injectable, NotFoundError } from '@maxiter/core';
import { type Mailbox, RecentMail, type SentMessage } from '@maxiter/mail';
import { size } from '../wording.ts';
import { Panels } from './panels.ts';

const MAX_LINKS = 20;

/** The mail that was sent in development. */
@injectable()
export class MailReader {
  constructor(
    private readonly panels: Panels,
    private readonly recent?: RecentMail,
  ) {}

  list() {
    return this.#messages.map((message) => ({
      id: idOf(message),
      subject: message.subject || '(no subject)',
      to: namesOf([...message.to, ...message.cc, ...message.bcc]),
      sentAt: message.sentAt,
    }));
  }

  read(id: string) {
    const { subject, sentAt, text, html, attachments, ...message } = this.#find(id);
    const headers = Object.entries({
      From: namesOf([message.from]),
      To: namesOf(message.to),
      Cc: namesOf(message.cc),
      Bcc: namesOf(message.bcc),
      'Reply-To': namesOf(message.replyTo),
      ...message.headers,
      Attachments: attachments
        .map(({ filename, content }) => `${filename} (${size(content.length)})`)
        .join(', '),
    });
    return {
      id,
      subject: subject || '(no subject)',
      sentAt,
      headers: headers.filter(([, value]) => value),
      text,
      hasHtml: Boolean(html),
      links: [...new Set(text.match(/https?:\/\/[^\s<>"\]]*[^\s<>"\].,;)]/g))].slice(0, MAX_LINKS),
    };
  }

  /** As its recipient would get it, so it must only be shown in a sandbox. */
  html(id: string): string {
    const { html = '', attachments } = this.#find(id);
    const inline = new Map(attachments.map((file) => [file.cid, file]));
    return html.replaceAll(/cid:([\w.@-]+)/g, (reference, cid: string) => {
      const file = inline.get(cid);
      // Only once each, or a short mail could name one large image thousands of times.
      if (!file || !inline.delete(cid)) return reference;
      return `data:${file.contentType ?? 'image/png'};base64,${file.content.toString('base64')}`;
    });
  }

  get #messages(): readonly SentMessage[] {
    if (this.recent && this.panels.hasMail) return this.recent.messages;
    throw new NotFoundError('Sent mail is shown only in development, where mail is mounted.');
  }

  #find(id: string): SentMessage {
    const message = this.#messages.find((each) => idOf(each) === id);
    if (!message) throw new NotFoundError('This mail is no longer kept.');
    return message;
  }
}

const idOf = ({ id }: SentMessage) => id.slice(1, id.indexOf('@'));

const namesOf = (mailboxes: Mailbox[]) =>
  mailboxes.map(({ name, address }) => (name ? `${name} <${address}>` : address)).join(', ');
