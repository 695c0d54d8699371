import type { TelegramTarget } from './alert-options.ts';
import { type Channel, Refusal } from './channel.ts';
import { noticeText } from './notice-text.ts';
import { post, refusalOf } from './post.ts';

const MAX_LENGTH = 4096;

interface Failure {
  description?: string;
  parameters?: { retry_after?: number; migrate_to_chat_id?: number };
}

export function telegramChannel(target: TelegramTarget): Channel {
  const { url = 'https://api.telegram.org', token } = target;
  const endpoint = `${url.replace(/\/$/, '')}/bot${token}/sendMessage`;
  let { chatId } = target;
  return async (notice, signal) => {
    const text = noticeText(notice, MAX_LENGTH);
    // As one block of code, nothing in it becomes a mention, a command or a link.
    const entities = [{ type: 'pre', offset: 0, length: text.length }];
    const message = {
      chat_id: chatId,
      text,
      entities,
      link_preview_options: { is_disabled: true },
    };
    const reply = await post(endpoint, JSON.stringify(message), signal);
    if (reply.ok) return;

    const { description = reply.text, parameters } = parseFailure(reply.text);
    if (parameters?.migrate_to_chat_id) {
      // A group gets a new id when it becomes a supergroup.
      chatId = parameters.migrate_to_chat_id;
      throw new Refusal(`the chat's id is now ${chatId}`, true, 0);
    }
    const waitMs = Number(parameters?.retry_after) * 1000 || reply.waitMs;
    throw refusalOf({ ...reply, text: description, waitMs });
  };
}

function parseFailure(text: string): Failure {
  try {
    return Object(JSON.parse(text));
  } catch {
    // A gateway in front of the API answers in HTML.
    return {};
  }
}
