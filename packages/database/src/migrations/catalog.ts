import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { parseTable } from '../schema/parse-table.ts';

export type ObjectKind = 'table' | 'view' | 'index' | 'constraint';

export interface SchemaObject {
  kind: ObjectKind;
  name: string;
  /** The table that it is, or is part of. */
  table: string;
}

const OBJECTS = {
  sqlite: `select type as kind, name, tbl_name as "table" from sqlite_schema
    where type in ('table', 'view', 'index') and name not like 'sqlite\\_%' escape '\\'
      and name not in (select name from pragma_table_list where type = 'shadow')`,
  postgres: `select case when relkind in ('v', 'm') then 'view' else 'table' end as kind,
      relname::text as name, relname::text as "table"
    from pg_class where relkind in ('r', 'p', 'v', 'm')
      and relnamespace = (select oid from pg_namespace where nspname = current_schema())
    union all select 'constraint', conname, relname from pg_constraint join pg_class t on t.oid = conrelid
    where connamespace = (select oid from pg_namespace where nspname = current_schema())
    union all select 'index', indexname, tablename from pg_indexes where schemaname = current_schema()`,
  mysql: `select if(table_type = 'VIEW', 'view', 'table') as kind, table_name as name, table_name as \`table\`
    from information_schema.tables where table_schema = database()
    union all select 'constraint', constraint_name, table_name from information_schema.table_constraints
    where table_schema = database() and constraint_type in ('FOREIGN KEY', 'CHECK')
    union all select distinct 'index', index_name, table_name from information_schema.statistics
    where table_schema = database()`,
};

const FOREIGN_KEYS = {
  sqlite: `select t.name as source, k."table" as target
    from sqlite_schema t join pragma_foreign_key_list(t.name) k where t.type = 'table'`,
  postgres: `select s.relname::text as source, t.relname::text as target from pg_constraint
    join pg_class s on s.oid = conrelid join pg_class t on t.oid = confrelid
    where t.relnamespace = (select oid from pg_namespace where nspname = current_schema())`,
  mysql: `select table_name as source, referenced_table_name as target
    from information_schema.referential_constraints where constraint_schema = database()`,
};

export async function listObjects(db: Database): Promise<SchemaObject[]> {
  const { rows } = await sql.raw<SchemaObject>(OBJECTS[db.dialect]).execute(db);
  return db.dialect === 'sqlite' ? [...rows, ...(await listSqliteConstraints(db))] : rows;
}

/** SQLite has their names only in the text of their tables. */
async function listSqliteConstraints(db: Database): Promise<SchemaObject[]> {
  const { rows } = await sql<{ name: string; sql: string }>`select name, sql from sqlite_schema
    where type = 'table' and instr(lower(sql), 'constraint') > 0 and rootpage > 0`.execute(db);
  return rows.flatMap(({ name: table, sql: text }) =>
    parseTable(table, text, 'sqlite').rules.flatMap(({ name }) =>
      name === undefined ? [] : { kind: 'constraint' as const, name, table },
    ),
  );
}

export async function listForeignKeys(db: Database): Promise<{ source: string; target: string }[]> {
  return (await sql.raw<{ source: string; target: string }>(FOREIGN_KEYS[db.dialect]).execute(db))
    .rows;
}

/** Drops views and tables, however they refer to each other. */
export async function dropObjects(db: Database, objects: readonly SchemaObject[]): Promise<void> {
  const named = (kind: ObjectKind) => objects.filter((it) => it.kind === kind).map((it) => it.name);
  for (const view of named('view')) {
    const drop = db.schema.dropView(view).ifExists();
    if (db.dialect !== 'postgres') {
      await drop.execute();
      continue;
    }
    const { rows } = await sql`select from pg_matviews
      where schemaname = current_schema() and matviewname = ${view}`.execute(db);
    await (rows.length > 0 ? drop.materialized() : drop).cascade().execute();
  }

  const tables = named('table').map((name) => sql.id(name));
  if (tables.length === 0) return;
  await withoutForeignKeyChecks(db, async () => {
    for (const list of db.dialect === 'sqlite' ? tables : [sql.join(tables)]) {
      await sql`drop table ${list}`.execute(db);
    }
  });
}

/** Only MySQL needs it: SQLite's checks are off in every schema change, and PostgreSQL copes. */
export async function withoutForeignKeyChecks(
  db: Database,
  work: () => Promise<void>,
): Promise<void> {
  if (db.dialect !== 'mysql') return work();
  await sql`set foreign_key_checks = 0`.execute(db);
  try {
    await work();
  } finally {
    await sql`set foreign_key_checks = 1`.execute(db);
  }
}
