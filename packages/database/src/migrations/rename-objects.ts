import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { type SchemaObject, withoutForeignKeyChecks } from './catalog.ts';

export interface Renaming extends SchemaObject {
  to: string;
}

const { id } = sql;

/** Renames the parts of tables first, while the tables still have the names that `table` gives. */
export async function renameObjects(db: Database, renamings: readonly Renaming[]): Promise<void> {
  if (db.dialect === 'postgres') await onPostgres(db, renamings);
  else if (db.dialect === 'sqlite') await onSqlite(db, renamings);
  else await withoutForeignKeyChecks(db, () => onMysql(db, renamings));
}

function ofKind(renamings: readonly Renaming[], ...kinds: Renaming['kind'][]): Renaming[] {
  return kinds.flatMap((kind) => renamings.filter((renaming) => renaming.kind === kind));
}

async function onPostgres(db: Database, renamings: readonly Renaming[]): Promise<void> {
  for (const { table, name, to } of ofKind(renamings, 'constraint')) {
    await sql`alter table ${id(table)} rename constraint ${id(name)} to ${id(to)}`.execute(db);
  }
  // The index of a unique constraint has been renamed with it.
  for (const { name, to } of ofKind(renamings, 'index', 'table', 'view')) {
    await sql`alter table if exists ${id(name)} rename to ${id(to)}`.execute(db);
  }
}

async function onSqlite(db: Database, renamings: readonly Renaming[]): Promise<void> {
  for (const { table, name, to } of ofKind(renamings, 'constraint')) {
    await db.schema.alterTable(table).renameConstraint(name, to).execute();
  }
  for (const { name, to } of ofKind(renamings, 'table')) {
    await sql`alter table ${id(name)} rename to ${id(to)}`.execute(db);
  }
  // SQLite cannot rename these, so they are made anew from their text.
  for (const { kind, name } of ofKind(renamings, 'index', 'view')) {
    const { rows } = await sql<{
      sql: string;
    }>`select sql from sqlite_schema where name = ${name}`.execute(db);
    const text = replaceNames(
      rows[0]!.sql,
      '"',
      kind === 'view' ? ofKind(renamings, 'view') : renamings.filter((it) => it.name === name),
    );
    await sql`drop ${sql.raw(kind)} ${id(name)}`.execute(db);
    await sql.raw(text).execute(db);
  }
}

async function onMysql(db: Database, renamings: readonly Renaming[]): Promise<void> {
  const views = [];
  for (const view of ofKind(renamings, 'view')) {
    const { rows } = await sql<{ text: string }>`select view_definition as text
      from information_schema.views where table_schema = database() and table_name = ${view.name}`.execute(
      db,
    );
    views.push({
      ...view,
      text: replaceNames(rows[0]!.text, '`', ofKind(renamings, 'table', 'view')),
    });
  }

  for (const { table, name, to } of ofKind(renamings, 'index')) {
    await sql`alter table ${id(table)} rename index ${id(name)} to ${id(to)}`.execute(db);
  }
  // MySQL cannot rename a constraint, so it is added again from the table's text.
  for (const { table, name, to } of ofKind(renamings, 'constraint')) {
    const { rows } = await sql<{ 'Create Table': string }>`show create table ${id(table)}`.execute(
      db,
    );
    const start = `  CONSTRAINT \`${name}\` `;
    const line = rows[0]!['Create Table'].split('\n').find((text) => text.startsWith(start));
    if (!line) continue;
    const rule = line.slice(start.length).replace(/,$/, '');
    const kind = sql.raw(rule.startsWith('FOREIGN KEY') ? 'foreign key' : 'constraint');
    await sql`alter table ${id(table)} drop ${kind} ${id(name)},
      add constraint ${id(to)} ${sql.raw(rule)}`.execute(db);
  }

  const tables = ofKind(renamings, 'table').map(({ name, to }) => sql`${id(name)} to ${id(to)}`);
  if (tables.length > 0) await sql`rename table ${sql.join(tables)}`.execute(db);
  for (const { name, to, text } of views) {
    await sql`create view ${id(to)} as ${sql.raw(text)}`.execute(db);
    await sql`drop view ${id(name)}`.execute(db);
  }
}

function replaceNames(text: string, quote: string, renamings: readonly Renaming[]): string {
  const targets = new Map(
    renamings.map(({ name, to }) => [quote + name + quote, quote + to + quote]),
  );
  return text.replaceAll(
    new RegExp(`${quote}[^${quote}]*${quote}`, 'g'),
    (name) => targets.get(name) ?? name,
  );
}
