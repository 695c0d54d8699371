// Writes <version>.sqlite beside this file with the package as it is built: node test/stored/make.js <version>
import { fileURLToPath } from 'node:url';
import { createApp, defineApp } from '@maxiter/core';
import { Database, columns, database, sql } from '../../dist/index.js';

const url = `sqlite:${fileURLToPath(new URL(`${process.argv[2]}.sqlite`, import.meta.url))}`;
const app = await createApp(defineApp({ modules: [database({ config: { url } })] }));
const db = app.resolve(Database);
await db.schema
  .createTable('items')
  .$call(columns.id)
  .addColumn('code', 'varchar(4)')
  .addColumn('price', 'decimal(10, 2)')
  .addColumn('at', 'timestamp')
  .addColumn('day', 'date')
  .addColumn('token', 'uuid')
  .addColumn('data', 'json')
  .execute();
const noon = new Date('2026-03-08T12:00:00Z');
for (const row of [
  {
    code: 'a',
    price: '0.20',
    at: noon,
    day: '2026-03-08',
    token: 'abcdef01-abcd-4bcd-abcd-abcdef012345',
    data: { a: [1] },
  },
  { code: 'longer than four', price: sql`0.3 - 0.1`, at: '2026-03-08 13:00:00', day: noon },
  { code: 'a\0', price: '0.204', at: noon.getTime() + 7_200_000 },
  { price: '5.00', at: '2026-03-08T13:00:00+02:00' },
  { price: '99999999.99' },
]) {
  await db.insertInto('items').values(row).execute();
}
console.log(await db.selectFrom('items').selectAll().execute());
await app.close();
