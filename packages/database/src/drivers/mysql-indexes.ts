import type { CompiledQuery, CreateIndexNode } from 'kysely';
import type mysql from 'mysql2/promise';
import { messageOf } from '../errors.ts';
import { fitKey, isLong } from '../schema/mysql-keys.ts';
import type { Failure } from './driver.ts';

/** MySQL names only the index that was violated, so its columns are looked up. */
export async function findDuplicate(
  link: mysql.PoolConnection,
  sql: string,
  error: unknown,
): Promise<Failure> {
  const table = /\b(?:into|update|table|on)\s+`?([^\s`(]+)/i.exec(sql)?.[1] ?? '';
  const key = /'([^']*)'[^']*$/.exec(messageOf(error))?.[1] ?? '';
  const [rows] = await link.execute<mysql.RowDataPacket[]>(
    `select column_name as name from information_schema.statistics
     where table_schema = database() and table_name = ? and index_name = ? order by seq_in_index`,
    [table, key.startsWith(`${table}.`) ? key.slice(table.length + 1) : key],
  );
  return { kind: 'unique', table, columns: rows.flatMap(({ name }) => name ?? []) };
}

/** MySQL indexes only the beginning of a text column, and wants to be told how much of it. */
export async function withKeyLengths(
  link: mysql.PoolConnection,
  { sql, query }: CompiledQuery,
): Promise<string> {
  const [, head, table, columns] = /^(.* on `([^`]+)` )(\(.*)$/s.exec(sql) ?? [];
  if (!columns) return sql;
  const [rows] = await link.execute<mysql.RowDataPacket[]>(
    `select column_name as name, column_type as type, version() as server
     from information_schema.columns where table_schema = database() and table_name = ?`,
    [table!],
  );
  const long = new Set(rows.filter(({ type }) => isLong(String(type))).map(({ name }) => name));
  const key = {
    unique: (query as CreateIndexNode).unique === true,
    mariadb: /mariadb/i.test(rows[0]?.server),
    // A length that the statement gives is left as it is.
    isLong: (name: string) => (long.has(name) && !columns.includes(`\`${name}\`(`)) || undefined,
  };
  return head + fitKey(columns, key);
}
