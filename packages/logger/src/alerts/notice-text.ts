import type { Fields } from '../logger.ts';
import { clip, type Group, summaryOf } from './batch.ts';
import type { Notice } from './channel.ts';

const ROOM_FOR_LAST_LINE = 50;

export const headingOf = ({ title, total }: Notice): string =>
  `${title}: ${total} log ${total === 1 ? 'entry' : 'entries'}`;

/** A line for each group while there is room, and a count of the rest. */
export function noticeText(
  notice: Notice,
  maxLength: number,
  { escape = (text: string) => text, stacks = false } = {},
): string {
  let text = escape(headingOf(notice));
  let left = notice.total;
  for (const group of notice.groups) {
    const stack = stacks && (group.entry.err as Fields | undefined)?.stack;
    const more = typeof stack === 'string' ? `\n${stack.replace(/^/gm, '    ')}` : '';
    const line = `\n${escape(lineOf(group) + more)}`;
    if (text.length + line.length > maxLength - ROOM_FOR_LAST_LINE) break;
    text += line;
    left -= group.count;
  }
  return (left > 0 ? `${text}\n… and ${left} more in the log` : text).trimEnd().toWellFormed();
}

function lineOf({ count, entry }: Group): string {
  const { time, level, instance, requestId } = entry;
  const short = (text: string) => clip(text, 60).replaceAll('\n', '\\n');
  return [
    `${time} ${level.toUpperCase()}`,
    typeof instance === 'string' && `[${short(instance)}]`,
    summaryOf(entry),
    count > 1 && `(${count} times)`,
    typeof requestId === 'string' && `(request ${short(requestId)})`,
  ]
    .filter(Boolean)
    .join(' ');
}
