import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { databases } from '@maxiter/presets/databases';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { columns, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, start } from './harness.ts';

// Other versions of the package take it too, for a whole session.
const LOCK = '30787942254667122';

const create = creates((db) => db.schema.createTable('notes').$call(columns.id));
const notes = (migrations = {}) => feature('notes', { migrations: { ...create, ...migrations } })();
const range = (from: number, length: number) => Array.from({ length }, (_, at) => from + at);

async function otherProcess(url: string, task: string) {
  const script = fileURLToPath(new URL('fixtures/behind-pooler.js', import.meta.url));
  const child = spawn(process.execPath, [script, url, task], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  return child;
}

async function otherClient(url: string) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  return async (statement: string) => (await client.query(statement)).rows;
}

describe.each(databases.filter(({ pooled }) => pooled))('$title', (kind) => {
  async function fresh() {
    const { url, directUrl, drop } = await kind.create();
    onTestFinished(drop);
    return { url, directUrl: directUrl!, name: new URL(url).pathname.slice(1) };
  }

  test("a process that selects never runs another's delete", async () => {
    const { url } = await fresh();
    const app = await start(url, [notes()]);
    await app.succeed('migrate');
    const db = app.db('notes');
    await db
      .insertInto('notes')
      .values(range(1, 400).map((id) => ({ id })))
      .execute();

    const [kept, doomed] = [range(1, 200), range(201, 200)];
    const children = await Promise.all([otherProcess(url, 'select'), otherProcess(url, 'delete')]);
    const answers = children.map(async (child, at) => {
      child.stdin.end(JSON.stringify([kept, doomed][at]));
      return JSON.parse(await text(child.stdout));
    });
    expect(await Promise.all(answers)).toEqual([kept, doomed.map(() => 1)]);
    const left = await db.selectFrom('notes').select('id').orderBy('id').execute();
    expect(left.map(({ id }) => id)).toEqual(kept);
  });

  test('the app keeps its settings on every server connection, and leaves none behind', async () => {
    const { url, directUrl, name } = await fresh();
    const direct = await otherClient(directUrl);
    await direct(`alter database ${name} set time zone 'Asia/Tokyo'`);
    await direct(`alter database ${name} set datestyle = 'German'`);
    const app = await start(url, [notes()], { poolSize: 1 });
    await app.succeed('migrate');
    const other = await otherClient(url);
    const read = sql`select ${'2026-03-08 10:00'}::timestamptz as at`;
    const expected = [{ at: new Date('2026-03-08T10:00Z') }];

    expect((await read.execute(app.db('notes'))).rows).toEqual(expected);
    // This takes the server connection that the app has just used.
    await other('begin');
    expect(
      await other(`select current_setting('TimeZone') as zone, current_setting('DateStyle') as style,
        (select count(*)::int from pg_prepared_statements) as statements,
        (select count(*)::int from pg_locks join pg_database on oid = database
          where locktype = 'advisory' and datname = current_database()) as locks`),
    ).toEqual([{ zone: 'Asia/Tokyo', style: 'German, DMY', statements: 0, locks: 0 }]);
    expect((await read.execute(app.db('notes'))).rows).toEqual(expected);
  });

  test('the migration lock holds against all, and dies with its process', async () => {
    const { url, directUrl } = await fresh();
    const child = await otherProcess(url, 'migrate');
    for (const way of [url, directUrl]) {
      const app = await start(way, [notes()], { lockTimeoutMs: 100 });
      expect(await app.fail('migrate')).toContain('raise lockTimeoutMs');
    }
    child.kill('SIGKILL');
    expect(await (await start(url, [notes()])).succeed('migrate')).toContain('Migrated');
  });

  test.each(['url', 'directUrl'] as const)(
    "migrate waits for a session's lock that was taken by %s",
    async (way) => {
      const urls = await fresh();
      const app = await start(urls.url, [notes()], { lockTimeoutMs: 100 });
      await (
        await otherClient(urls[way])
      )(`select pg_advisory_lock(${LOCK})`);
      expect(await app.fail('migrate')).toContain('raise lockTimeoutMs');
    },
  );

  test('a pool of one builds an index concurrently, whatever the defaults of transactions', async () => {
    const { url, directUrl, name } = await fresh();
    const direct = await otherClient(directUrl);
    await (await start(directUrl, [notes()])).succeed('migrate');
    await direct(`alter database ${name} set default_transaction_isolation = 'repeatable read'`);
    await direct(`alter database ${name} set idle_in_transaction_session_timeout = 200`);
    const index = {
      atomic: false,
      async up(db) {
        await sql`select pg_sleep(0.3)`.execute(db);
        await sql`create index concurrently by_id on ${sql.table('notes')} (id)`.execute(db);
      },
    };
    const app = await start(url, [notes({ index })], { poolSize: 1 });
    expect(await app.succeed('migrate')).toContain('Migrated notes:index');
  });

  test('a migration that has lost its lock stops, and can be run again', async () => {
    const { url, directUrl } = await fresh();
    const direct = await otherClient(directUrl);
    let cut = true;
    async function up(db) {
      await db.insertInto('notes').values({ id: 1 }).execute();
      if (!cut) return;
      await direct(`select pg_terminate_backend(pid) from pg_locks join pg_database on oid = database
        where locktype = 'advisory' and datname = current_database()`);
      for (let n = 0; n < 500; n++) await sql`select pg_sleep(0.01)`.execute(db);
    }
    const app = await start(url, [notes({ fill: { up } })]);
    expect(await app.fail('migrate')).toContain('held the migration lock was closed');
    cut = false;
    expect(await app.succeed('migrate')).toBe('Migrated notes:fill');
  });

  test("a schema is the role's or the database's, since options do not get through", async () => {
    const { url, directUrl, name } = await fresh();
    await expect(start(`${url}?options=-c%20search_path%3Dshop`, [])).rejects.toThrow('alter role');
    const direct = await otherClient(directUrl);
    await direct(`create schema shop; alter database ${name} set search_path = shop`);
    await (await start(`${url}?schema=shop&pgbouncer=true`, [notes()])).succeed('migrate');
    expect(await direct('select * from shop.notes_notes')).toEqual([]);
  });
});

describe.each(databases.filter(({ title }) => title === 'postgres'))('$title', (kind) => {
  test('a statement that the server has forgotten is sent again, without a name', async () => {
    const db = (await start(await freshDatabase(kind), [], { poolSize: 1 })).db('app');
    const read = () => db.selectNoFrom(sql.lit(1).as('n')).execute();
    await read();
    await sql`deallocate all`.execute(db);
    expect(await read()).toEqual([{ n: 1 }]);
    expect(await db.atomic(read)).toEqual([{ n: 1 }]);
  });
});
