import type { NodemailerError } from 'nodemailer';

/** RFC 4954: the server wants TLS or a sign-in. It is the setting that is wrong, and not the mail. */
export const wantsSignIn = ({ responseCode = 0 }: NodemailerError) =>
  [530, 534, 535, 538].includes(responseCode);

/** Whether the same mail would be refused again, whatever is done in between. */
export function isFinal(reply: NodemailerError): boolean {
  const { responseCode = 0, command, response = '' } = reply;
  // RFC 5321 4.5.3.1.10: too many recipients, unless its enhanced code speaks of mailbox or size.
  if (responseCode === 552 && command === 'RCPT TO') return /^552[ -]5\.[23]\./.test(response);
  return responseCode >= 500 && !wantsSignIn(reply);
}
