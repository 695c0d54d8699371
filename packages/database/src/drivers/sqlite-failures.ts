import { codeOf, messageOf } from '../errors.ts';
import type { Failure } from './driver.ts';

const FAILURES: [RegExp, (found: string, message: string) => Failure][] = [
  [/^FOREIGN KEY constraint failed/, () => ({ kind: 'foreign-key' })],
  [
    /^UNIQUE constraint failed: (.*)/,
    (list) => {
      const names = list.startsWith("index '") ? [] : list.split(', ');
      const columns = names.map((name) => name.slice(name.indexOf('.') + 1));
      return { kind: 'unique', table: names[0]?.split('.')[0] ?? '', columns };
    },
  ],
  [/^no such table: (?:main\.)?(.*)/, (table) => ({ kind: 'missing-table', table })],
  [
    /(?:^no such column:|has no column named) "?(?:\S*\.)?([^"]*)/,
    (column) => ({ kind: 'missing-column', column }),
  ],
  [/^NOT NULL constraint failed: (?:.*\.)?(.*)/, (column) => ({ kind: 'required', column })],
  [/^CHECK constraint failed: (.*)/s, (name) => ({ kind: 'check', name })],
  [/^integer overflow/, () => ({ kind: 'range' })],
  [
    /^(?:datatype mismatch|malformed JSON)/,
    (_, message) => ({ kind: 'value', problem: `A value does not suit its type (${message})` }),
  ],
  [
    /^(?:too many|Expression tree is too large|string or blob too big|Recursion limit|parser stack)/,
    (_, problem) => ({ kind: 'limit', problem }),
  ],
  [
    /syntax error$|^(?:no such function|unrecognized token|ON CONFLICT clause does not|misuse of)/,
    (_, problem) => ({ kind: 'unsupported', problem }),
  ],
];

export function diagnoseSqlite(error: unknown): Failure | undefined {
  if (!codeOf(error).startsWith('SQLITE_')) return undefined;
  const message = messageOf(error);
  for (const [pattern, failure] of FAILURES) {
    const found = pattern.exec(message);
    if (found) return failure(found[1] ?? '', message);
  }
  return undefined;
}
