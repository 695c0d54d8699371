import type { SendMailOptions } from 'nodemailer';
import type { Mailbox } from './address.ts';
import { foldable, shortName } from './long-lines.ts';

/** A mail with its views rendered. */
export interface Message {
  /** Its `Message-ID`, the same at each attempt. */
  id: string;
  from: Mailbox;
  to: Mailbox[];
  cc: Mailbox[];
  bcc: Mailbox[];
  replyTo: Mailbox[];
  subject: string;
  text: string;
  html: string | undefined;
  attachments: { filename: string; content: Buffer; contentType?: string; cid?: string }[];
  headers: Record<string, string>;
}

/** The outcome of a mail that was taken for at least one recipient. */
export interface Receipt {
  /** Its `Message-ID`. */
  id: string;
  /** The recipients that the server refused. A `temporary` refusal is worth another try. */
  rejected: { address: string; reason: string; temporary: boolean }[];
}

/** Where messages go. */
export abstract class Transport {
  /** Gives the recipients that were refused, and throws if all were. */
  abstract deliver(message: Message, recipients: string[]): Promise<Receipt['rejected']>;
}

export const recipientsOf = ({ to, cc, bcc }: Message): string[] => [
  ...new Set([...to, ...cc, ...bcc].map(({ address }) => address)),
];

export function toNodemailer({ id, ...message }: Message): SendMailOptions {
  return {
    ...message,
    messageId: id,
    subject: foldable('subject', message.subject),
    headers: Object.fromEntries(
      Object.entries(message.headers).map(([name, value]) => [name, foldable(name, value)]),
    ),
    // Otherwise a text file's line ends would be rewritten on the way.
    attachments: message.attachments.map((file) => ({
      ...file,
      filename: shortName(file.filename),
      ...(!file.contentType?.startsWith('message/') && { contentTransferEncoding: 'base64' }),
    })),
    disableFileAccess: true,
    disableUrlAccess: true,
    xMailer: false,
  };
}
