import type { SlackTarget } from './alert-options.ts';
import type { Channel } from './channel.ts';
import { noticeText } from './notice-text.ts';
import { post, refusalOf } from './post.ts';

const MAX_LENGTH = 4000;

/** Otherwise `<!channel>` in a user's text would call everybody. */
const escape = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function slackChannel({ url }: SlackTarget): Channel {
  return async (notice, signal) => {
    const text = noticeText(notice, MAX_LENGTH, { escape });
    const message = { text, mrkdwn: false, unfurl_links: false, unfurl_media: false };
    const reply = await post(url, JSON.stringify(message), signal);
    if (!reply.ok) throw refusalOf(reply);
  };
}
