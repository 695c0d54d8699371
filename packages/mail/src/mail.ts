import { MaxiterError } from '@maxiter/core';
import { z } from 'zod';
import { type Address, AddressSchema, oneLine } from './address.ts';

/** A file sent with a mail. It is never read from a path or a URL: give its content. */
export interface Attachment {
  filename: string;
  /** A string is the file's text. */
  content: string | Uint8Array | Blob;
  /** By default the blob's type, else a guess from the name. */
  contentType?: string;
  /** Shows it in the body, where the view has `<img src="cid:…">`. */
  cid?: string;
}

/** What to send. It needs a `view` or a `text`, and at least one recipient. */
export interface Mail {
  to?: Address | readonly Address[];
  cc?: Address | readonly Address[];
  bcc?: Address | readonly Address[];
  /** `MAIL_FROM` by default. */
  from?: Address;
  replyTo?: Address | readonly Address[];
  subject: string;
  /** The view of the HTML part. The text part is `<view>.text` if there is one, else derived. */
  view?: string;
  /** The views' `it`. */
  data?: object;
  /** The text part, as it is. */
  text?: string;
  attachments?: readonly Attachment[];
  /** Further headers, such as `List-Unsubscribe`. */
  headers?: Record<string, string>;
}

const MAX_RECIPIENTS = 100;
const HEADER_NAME = /^[a-z][a-z\d-]{0,75}$/i;
const RESERVED_HEADER =
  /^(to|cc|bcc|from|sender|reply-to|return-path|subject|date|message-id|mime-version|(content|resent)-.*)$/i;

const Line = z.string().max(2000).transform(oneLine);
const Addresses = z.preprocess(
  (given) => [given ?? []].flat(),
  z.array(z.unknown()).max(MAX_RECIPIENTS).pipe(z.array(AddressSchema)),
);

const AttachmentSchema = z.strictObject({
  filename: Line.transform((name) => name.split(/[/\\]/).at(-1) || 'attachment'),
  content: z.union([z.string(), z.instanceof(Uint8Array), z.instanceof(Blob)], {
    error: 'expected a string, bytes or a Blob (paths, URLs and streams are never read)',
  }),
  contentType: z
    .string()
    .regex(/^[\w.+-]+\/[\w.+-]+(; ?[\w-]+=[\w.+-]+)*$/, 'expected a type such as image/png')
    .optional(),
  cid: z
    .string()
    .regex(/^[\w.@-]{1,200}$/, 'expected letters, digits and . _ - @')
    .optional(),
});

const MailSchema = z
  .strictObject({
    to: Addresses,
    cc: Addresses,
    bcc: Addresses,
    from: AddressSchema.optional(),
    replyTo: Addresses,
    subject: Line,
    view: z.string().min(1).optional(),
    data: z.custom<object>((data) => typeof data === 'object', 'expected an object').optional(),
    text: z.string().optional(),
    attachments: z.array(AttachmentSchema).max(100).default([]),
    headers: z.record(z.string(), Line).default({}),
  })
  .superRefine(({ to, cc, bcc, view, text, headers }, ctx) => {
    const count = to.length + cc.length + bcc.length;
    if (count === 0) ctx.addIssue('it has no recipient (give to, cc or bcc)');
    if (count > MAX_RECIPIENTS) {
      ctx.addIssue(`it has ${count} recipients (send several mails of at most ${MAX_RECIPIENTS})`);
    }
    if (view === undefined && !text) ctx.addIssue('it has no body (give view or text)');
    for (const name of Object.keys(headers)) {
      if (HEADER_NAME.test(name) && !RESERVED_HEADER.test(name)) continue;
      ctx.addIssue(`the header ${JSON.stringify(name)} cannot be set through headers`);
    }
  });

export type CheckedMail = z.infer<typeof MailSchema>;

/** Only what passes here reaches nodemailer, which would read a file for `{ path }` in any part. */
export function checkMail(mail: Mail, instance: string): CheckedMail {
  const { data, error } = MailSchema.safeParse(mail);
  if (data) return data;
  const faults = error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new MaxiterError(
    'MX_MAIL_INVALID',
    `A mail of "${instance}" cannot be sent: ${faults.join('; ')}.`,
  );
}
