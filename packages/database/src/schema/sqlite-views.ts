import { messageOf } from '../errors.ts';
import { isName, outline, tokenize, wordOf } from './ddl-tokens.ts';
import type { Subject } from './subject.ts';

interface User {
  kind: string;
  name: string;
  sql: string;
}

const PROBE = 'maxiter_probed_column';

function viewsAndTriggers(subject: Subject): Promise<User[]> {
  return subject.run<User>(
    `select type as kind, name, sql from sqlite_schema where type in ('view', 'trigger')`,
  );
}

/** Whether SQLite has refused a change because a view or a trigger would no longer work. */
export function breaksUser(error: unknown): boolean {
  return /error in (?:view|trigger) .* after /.test(messageOf(Object(error).cause ?? error));
}

/** The views and triggers that name a column: those that SQLite edits when it is renamed. */
export async function usersOf(subject: Subject, column: string): Promise<User[]> {
  const suspects = (await viewsAndTriggers(subject)).filter(({ sql }) => {
    const tokens = tokenize(sql, 'sqlite');
    return [subject.name, column].every((name) => tokens.some((token) => isName(token, name)));
  });
  if (suspects.length === 0) return [];
  await subject.run(`savepoint ${PROBE}`);
  try {
    await subject.run(`alter table ${subject.quoted} rename ${subject.quote(column)} to ${PROBE}`);
    const edited = (await viewsAndTriggers(subject)).filter(({ sql }) => sql.includes(PROBE));
    return suspects.filter(({ name }) => edited.some((user) => user.name === name));
  } catch (error) {
    // A view of a view no longer finds the column, so the inner one does select it.
    if (breaksUser(error)) return suspects;
    throw error;
  } finally {
    await subject.run(`rollback to ${PROBE}`);
    await subject.run(`release ${PROBE}`);
  }
}

/** SQLite would rename a view's column with the table's, so the view is made to list its own. */
export async function keepViewColumns(subject: Subject, column: string): Promise<void> {
  for (const { kind, name, sql } of await usersOf(subject, column)) {
    const tokens = outline(sql, 'sqlite');
    const as = tokens.findIndex((token) => wordOf(token) === 'as');
    // With a list, a view of "*" would break once its table gains a column.
    const hasStar = tokens.some(
      ({ text }, at) => text === '*' && /^(?:,|from)$/i.test(tokens[at + 1]?.text ?? ''),
    );
    if (kind !== 'view' || tokens[as - 1]!.kind === 'group' || hasStar) continue;

    const columns = await subject.run<{ name: string }>('select name from pragma_table_info(?)', [
      name,
    ]);
    const triggers = await subject.run<{ sql: string }>(
      `select sql from sqlite_schema where type = 'trigger' and lower(tbl_name) = lower(?)`,
      [name],
    );
    const list = columns.map((it) => subject.quote(it.name)).join(', ');
    await subject.run(`drop view ${subject.quote(name)}`);
    await subject.run(
      `create view ${subject.quote(name)} (${list}) ${sql.slice(tokens[as]!.start)}`,
    );
    for (const trigger of triggers) await subject.run(trigger.sql);
  }
}
