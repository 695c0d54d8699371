import { unsupported } from '../../errors.ts';
import { assign } from '../expressions/conversions.ts';
import type { Column, Level } from '../level.ts';
import { type Token, commaList, is, isName, textOf } from '../syntax/tokens.ts';
import type { Translation } from '../translation.ts';

export interface Assignment {
  /** As written; empty for one that is not understood, which `value` then holds whole. */
  target: string;
  name: string;
  value: string;
  reads: Set<string>;
}

/** SQLite has no word for a column's default. */
export const defaultFor = (t: Translation, column: Column | undefined) =>
  t.dialect === 'sqlite' ? `(${column?.stored?.fallback ?? 'null'})` : 'default';

/** The SQL for the value of a column in an insert or update. */
export function valueFor(level: Level, tokens: Token[], column: Column | undefined): string {
  const { t } = level;
  if (tokens.length === 1 && is(tokens[0], 'default')) return defaultFor(t, column);
  const isKnown = column !== undefined && column.type.kind !== 'unknown';
  t.missedName ||= column === undefined;
  const term = level.term(level.parse(tokens), !isKnown);
  return isKnown ? assign(t, term, column.type, column.name) : term.sql;
}

/** The list after `set`. Every value is calculated from the row as it was, unless it is MySQL's `own` form. */
export function assignmentsOf(level: Level, tokens: Token[], own = false): Assignment[] {
  const { t } = level;
  const all = commaList(tokens).map((item): Assignment => {
    const at = item.findIndex((token) => is(token, '='));
    const path = item.slice(0, Math.max(at, 0));
    level.used.clear();
    if (!isName(path.at(-1)))
      return { target: '', name: '', value: level.verbatim(item), reads: new Set() };
    const name = t.nameIn(path.at(-1)!);
    const source = path.length > 2 ? level.source(t.nameIn(path.at(-3)!)) : undefined;
    const columns = source?.columns ?? level.sources.flatMap((it) => it.columns);
    const value = valueFor(
      level,
      item.slice(at + 1),
      columns.find((it) => t.sameName(it.name, name)),
    );
    return { target: textOf(path), name: name.toLowerCase(), value, reads: new Set(level.used) };
  });
  if (own) return all;
  // Of two values for one column, the later holds.
  const last = all.filter(
    ({ target }, at) => !target || all.findLastIndex((it) => it.target === target) === at,
  );
  if (t.dialect !== 'mysql') return last;

  // MySQL lets each assignment see those before it. MariaDB also writes a long text over the one that
  // an upsert proposed for the column, even when it is told to calculate all first.
  const proposed = (name: string) => (t.mariadb ? [`values(${name})`] : []);
  const ordered = readersFirst(last, (name) => [name, ...proposed(name)]);
  t.needsSimultaneous ||= !ordered && t.mariadb;
  const possible = ordered ?? (t.mariadb ? readersFirst(last, proposed) : undefined);
  if (possible) return possible;
  throw unsupported(
    `MySQL cannot set ${last.map(({ name }) => `"${name}"`).join(', ')} from each other in one statement`,
    'Read the row with forUpdate(), and pass the values',
  );
}

/** An order in which none reads what an earlier one has `spoilt`, if there is one. */
function readersFirst(
  assignments: Assignment[],
  spoilt: (name: string) => string[],
): Assignment[] | undefined {
  const ordered: Assignment[] = [];
  const waiting = [...assignments];
  const isRead = (it: Assignment) =>
    waiting.some((other) => other !== it && spoilt(it.name).some((name) => other.reads.has(name)));
  while (waiting.length > 0) {
    const next = waiting.findIndex((it) => !isRead(it));
    if (next < 0) return undefined;
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

export const printAssignments = (assignments: Assignment[]) =>
  assignments.map(({ target, value }) => (target ? `${target} = ${value}` : value)).join(', ');
