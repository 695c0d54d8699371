import { createTransport, type NodemailerError } from 'nodemailer';
import type { EmailTarget } from './alert-options.ts';
import { clip, summaryOf } from './batch.ts';
import { type Channel, Refusal } from './channel.ts';
import { headingOf, noticeText } from './notice-text.ts';

const MAX_LENGTH = 100_000;
const LOCAL_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

export function emailChannel({ url, from, to }: EmailTarget): Channel {
  const { href, hostname, password } = new URL(url);
  const requireTLS = password !== '' && !LOCAL_HOSTS.includes(hostname);
  const transport = createTransport({ url: href, requireTLS });
  return async (notice, signal) => {
    const { rejectedErrors: [refused] = [] } = await transport
      .sendMail({
        from,
        to: [to].flat(),
        subject: clip(`${headingOf(notice)}: ${summaryOf(notice.groups[0]!.entry)}`, 200),
        text: noticeText(notice, MAX_LENGTH, { stacks: true }),
        // Keeps out-of-office replies away.
        headers: { 'Auto-Submitted': 'auto-generated' },
        signal,
      })
      .catch((error: NodemailerError) => {
        const { message, responseCode } = error;
        throw responseCode ? new Refusal(clip(message, 300), responseCode < 500) : error;
      });
    // Final, since another attempt would reach the others twice.
    if (refused) throw new Refusal(`${refused.recipient} was refused: ${refused.response}`, false);
  };
}
