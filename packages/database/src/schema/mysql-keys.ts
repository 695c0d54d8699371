import { quote } from '../portable/catalog.ts';
import { nameOf, outline, splitList } from './ddl-tokens.ts';

const PREFIX = 191;
// An index entry has at most 3,072 bytes, and a character up to four.
const MAX_INDEXED = 768;

/** Whether a type is too long for MySQL to index whole. */
export function isLong(type: string): boolean {
  return /text|blob/i.test(type) || Number(/^varchar\((\d+)/i.exec(type)?.[1]) > MAX_INDEXED;
}

/**
 * Writes an index's columns, given from the opening parenthesis on, for their types. A long one
 * is indexed by its beginning. So that a unique index still tells long values apart, MariaDB
 * hashes them by itself, and MySQL is given a hash beside the beginning.
 */
export function fitKey(
  body: string,
  key: { unique: boolean; mariadb: boolean; isLong(column: string): boolean | undefined },
): string {
  const [list] = outline(body, 'mysql');
  const parts = splitList(list!.text.slice(1, -1), 'mysql').flatMap((part) => {
    const hashed = /^\(unhex\(sha2\((`.*`),256\)\)\)$/s.exec(part)?.[1];
    const [first, second] = outline(hashed ?? part, 'mysql');
    const long = first!.kind === 'name' ? key.isLong(nameOf(first!)) : undefined;
    if (long === undefined) return part;
    if (hashed) return [];
    const name = quote(nameOf(first!), 'mysql');
    const order = part.slice(second?.kind === 'group' ? second.end : first!.end);
    if (!long || (key.unique && key.mariadb)) return name + order;
    const beginning = `${name}(${PREFIX})${order}`;
    return key.unique ? [beginning, `(unhex(sha2(${name},256)))`] : beginning;
  });
  return `(${parts.join(',')})${body.slice(list!.end)}`;
}
