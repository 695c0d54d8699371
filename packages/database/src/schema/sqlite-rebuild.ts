import { isName, replaceTokens, sameName, tokenize } from './ddl-tokens.ts';
import type { Subject } from './subject.ts';
import {
  type TableDefinition,
  findColumn,
  primaryKeyOf,
  printColumn,
  printRule,
} from './table-definition.ts';

const NEXT = 'maxiter_rebuilt';

/** Drops the table's triggers, and gives the statements that create them again. */
export async function dropTriggers(subject: Subject): Promise<string[]> {
  const triggers = await subject.run<{ name: string; sql: string }>(
    `select name, sql from sqlite_schema where type = 'trigger' and lower(tbl_name) = lower(?)`,
    [subject.name],
  );
  for (const { name } of triggers) await subject.run(`drop trigger ${subject.quote(name)}`);
  return triggers.map(({ sql }) => sql);
}

/**
 * Replaces a table by one with the given definition and the same rows. The caller has opened a
 * transaction, in which no foreign key to the table is enforced.
 */
export async function rebuild(
  subject: Subject,
  table: TableDefinition,
  triggers: string[],
): Promise<void> {
  const items = [
    ...table.columns.map((column) => printColumn(table, column)),
    ...table.rules.filter((it) => !it.owner && !it.alone).map((rule) => printRule(table, rule)),
  ];
  const definition = withoutQualifier(items.join(', '), table.name);
  await subject.run(`create table ${NEXT} (${definition}) ${table.options}`.trim());
  await carryCounter(subject, table, definition);
  await copyRows(subject, table);
  await subject.run(`drop table ${subject.quoted}`);
  // Otherwise SQLite checks the views and triggers that name the table, while it is missing.
  await subject.run('pragma legacy_alter_table = on');
  try {
    await subject.run(`alter table ${NEXT} rename to ${subject.quote(table.name)}`);
  } finally {
    await subject.run('pragma legacy_alter_table = off');
  }
  for (const { alone, head, body } of table.rules) if (alone) await subject.run(head + body);
  for (const trigger of triggers) await subject.run(trigger);
}

/** A check may say `posts.id`, which would mean nothing in the table's stand-in. */
function withoutQualifier(sql: string, table: string): string {
  const tokens = tokenize(sql, 'sqlite');
  const qualifiers = tokens.flatMap((token, at) =>
    isName(token, table) && tokens[at + 1]?.text === '.' ? [token, tokens[at + 1]!] : [],
  );
  return replaceTokens(
    sql,
    qualifiers.map((token) => [token, '']),
  );
}

/** The id of a deleted last row must not be given out again. */
async function carryCounter(subject: Subject, table: TableDefinition, definition: string) {
  if (!tokenize(definition, 'sqlite').some(({ text }) => sameName(text, 'autoincrement'))) return;
  await subject.run(
    'insert into sqlite_sequence (name, seq) select ?, seq from sqlite_sequence where name = ?',
    [NEXT, table.name],
  );
}

async function copyRows(subject: Subject, table: TableDefinition): Promise<void> {
  const pairs = table.columns
    .filter(({ source, generated }) => source && !generated)
    .map(({ name, source }) => [subject.quote(name), subject.quote(source!)]);
  // A full-text index may refer to rows by their rowid, which an integer key is another name for.
  const key = primaryKeyOf(table);
  const keyIsRowid = key.length === 1 && sameName(key[0]!.type, 'integer');
  if (!keyIsRowid && !/without\s+rowid/i.test(table.options) && !findColumn(table, 'rowid')) {
    pairs.push(['rowid', 'rowid']);
  }
  const [targets, sources] = [0, 1].map((side) => pairs.map((pair) => pair[side]).join(', '));
  // After a semicolon it is not translated, which would refuse or round values that 0.1.0 stored.
  // "or abort" overrules a constraint's own "on conflict replace", which would lose rows.
  await subject.run(
    `; insert or abort into ${NEXT} (${targets}) select ${sources} from ${subject.quoted}`,
  );
}
