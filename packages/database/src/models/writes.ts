import { randomUUID } from 'node:crypto';
import type { Row } from '../drivers/driver.ts';
import { TENANT_COLUMN } from '../errors.ts';
import { eb } from './criteria.ts';
import type { ModelTable } from './model-table.ts';

export async function insertRow(table: ModelTable, given: object): Promise<Row> {
  const { db, name, key, options } = table;
  const values: Row = { ...given };
  if (options.uuid) values[key] = String(values[key] ?? randomUUID()).toLowerCase();
  if (options.tenant) values[TENANT_COLUMN] = table.tenant();
  if (options.timestamps) {
    values.created_at ??= new Date();
    values.updated_at ??= values.created_at;
  }

  const insert = db.insertInto(name).values(values);
  if (db.dialect !== 'mysql') return insert.returningAll().executeTakeFirstOrThrow();
  // The transaction keeps others from changing or taking the row before it is read back.
  return db.atomic(async () => {
    const { insertId } = await insert.executeTakeFirstOrThrow();
    const created = db.selectFrom(name).where(key, '=', values[key] ?? insertId);
    return created.selectAll().executeTakeFirstOrThrow();
  });
}

export async function updateRow(
  table: ModelTable,
  id: unknown,
  given: object,
): Promise<Row | undefined> {
  const { db, name, key, options } = table;
  const selection = { where: table.byKey(id) };
  const changes: Row = { ...given };
  if (options.tenant) changes[TENANT_COLUMN] = undefined;
  if (Object.values(changes).every((value) => value === undefined)) {
    return table.select(selection).selectAll().executeTakeFirst();
  }
  if (options.timestamps) changes.updated_at ??= new Date();

  const update = db
    .updateTable(name)
    .set(changes)
    .where(eb.and(table.conditions(selection)));
  if (db.dialect !== 'mysql') return update.returningAll().executeTakeFirst();
  return db.atomic(async () => {
    const { numUpdatedRows } = await update.executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return undefined;
    const where = table.byKey(changes[key] ?? id);
    return table.select({ where, deleted: 'include' }).selectAll().executeTakeFirst();
  });
}
