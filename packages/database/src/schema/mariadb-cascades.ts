import { literalOf } from './conversion.ts';
import type { Subject } from './subject.ts';

/**
 * MariaDB 10.11 crashes when a prepared write cascades into a table with a hashed or computed index
 * that it could not reach, or knew by another name, when it was prepared. Giving the tables above
 * their own comment again makes every connection prepare such statements anew.
 */
export async function refreshCascades(subject: Subject): Promise<void> {
  const computing = await subject.run<{ name: string }>(
    `select table_name as name from information_schema.statistics
     where table_schema = database() and index_type = 'HASH'
     union select table_name from information_schema.columns
     where table_schema = database() and extra like 'VIRTUAL%'`,
  );
  if (computing.length === 0) return;
  const keys = await subject.run<Record<'child' | 'parent', string>>(
    `select table_name as child, referenced_table_name as parent
     from information_schema.referential_constraints
     where constraint_schema = database() and unique_constraint_schema = database()
       and (delete_rule in ('CASCADE', 'SET NULL') or update_rule in ('CASCADE', 'SET NULL'))`,
  );
  const reach = (from: 'child' | 'parent', to: 'child' | 'parent') => {
    const found = new Set([subject.name]);
    for (const name of found) for (const key of keys) if (key[from] === name) found.add(key[to]);
    return found;
  };
  const below = reach('parent', 'child');
  if (!computing.some(({ name }) => below.has(name))) return;
  for (const name of [...reach('child', 'parent')].slice(1)) {
    const [table] = await subject.run(
      `select table_comment as text from information_schema.tables
       where table_schema = database() and table_name = ?`,
      [name],
    );
    await subject.run(
      `alter table ${subject.quote(name)} comment ${literalOf(subject, table!.text)}`,
    );
  }
}
