import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, type Socket, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect, promisify } from 'node:util';
import { databases } from '@maxiter/presets/databases';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { columns, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, start } from './harness.ts';

const notes = feature('notes', {
  migrations: creates((db) =>
    db.schema.createTable('notes').$call(columns.id).addColumn('text', 'text'),
  ),
});

async function temporaryFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'maxiter test '));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** Stands between an app and its server, to play the network's part. */
async function proxyTo(url: string) {
  const target = new URL(url);
  const port = Number(target.port || (target.protocol.startsWith('postgres') ? 5432 : 3306));
  const sockets = new Set<Socket>();
  const server = createServer((client) => {
    if (proxy.down) return void client.destroy();
    const upstream = connect(port, target.hostname);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from);
      from
        .setNoDelay()
        .on('error', () => {})
        .on('close', () => to.destroy())
        .pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxied = new URL(url);
  proxied.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const proxy = {
    url: proxied.href,
    down: false,
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  onTestFinished(() => {
    proxy.cut();
    server.close();
  });
  return proxy;
}

describe('URLs', () => {
  test.each([
    [undefined, 'data/database.sqlite'],
    ['', 'data/database.sqlite'],
    ['sqlite:new folder/my app.db', 'new folder/my app.db'],
    ['  SQLite://./app.db\n', 'app.db'],
    ['file:app.db', 'app.db'],
    ['sqlite://ROOT/app.db', 'app.db'],
  ])('%j opens %s under the app, with WAL and foreign keys', async (url, file) => {
    const root = await temporaryFolder();
    const db = (await start(url?.replace('ROOT', root), [], {}, {}, root)).db('app');
    expect(existsSync(join(root, file))).toBe(true);
    const { rows } = await sql`select * from pragma_journal_mode, pragma_foreign_keys`.execute(db);
    expect(rows).toEqual([{ journal_mode: 'wal', foreign_keys: 1 }]);
  });

  test('~ is the home folder, unless the app has its data in a folder of that name', async () => {
    const [root, home] = [await temporaryFolder(), await temporaryFolder()];
    vi.stubEnv('HOME', home);
    onTestFinished(() => void vi.unstubAllEnvs());
    await start('sqlite:~/new.db', [], {}, {}, root);
    expect([existsSync(join(home, 'new.db')), existsSync(join(root, '~'))]).toEqual([true, false]);

    await mkdir(join(root, '~'));
    await writeFile(join(root, '~/old.db'), '');
    const { logs } = await start('sqlite:~/old.db', [], {}, {}, root);
    expect(existsSync(join(home, 'old.db'))).toBe(false);
    expect(JSON.stringify(logs)).toContain(`${join(root, '~/old.db')} exists`);
  });

  test('DATABASE_URL is used, and :memory: makes no file', async () => {
    const root = await temporaryFolder();
    const app = await start(undefined, [notes()], {}, { DATABASE_URL: ':memory:' }, root);
    await app.succeed('migrate');
    expect(existsSync(join(root, 'data'))).toBe(false);
  });

  test.each([
    ['oracle://me:hunter2@127.0.0.1/app', '"oracle", which is not supported'],
    ['me:hunter2@127.0.0.1/app', 'does not begin with the kind of database'],
    ['postgres://me:hunter2#1@127.0.0.1/app', 'write "#" as %23'],
    ['postgres://me:1/hunter2?a=b@127.0.0.1/app', '"/" as %2F'],
    ['mysql://me:hunter2@127.0.0.1', 'names no database'],
    ['sqlite:', 'names no file'],
    ['sqlite:~bob/app.db', 'Write the path out'],
    ['sqlite:$HOME/app.db', 'Write the path out'],
    ['sqlite:app.db?readonly', 'Write the path out'],
  ])('%s is refused without showing a password', async (url, words) => {
    const shown = inspect(await start(url, []).catch((error) => error), { depth: 9 });
    expect(shown).toContain(words);
    expect(shown).not.toContain('hunter2');
  });

  test.each([
    ['postgres', 'pg'],
    ['mysql', 'mysql2'],
  ])('%s without its driver gives the install command', async (scheme, driver) => {
    const script = fileURLToPath(new URL('fixtures/without-drivers.js', import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, [script, `${scheme}:///app`]);
    expect(stdout).toMatch(new RegExp(`^MX_DATABASE_DRIVER .*pnpm add ${driver}$`, 'm'));
  });

  test('a file that is no database is named', async () => {
    const file = join(await temporaryFolder(), 'letter.txt');
    await writeFile(file, 'Dear reader, '.repeat(100));
    await expect(start(`sqlite:${file}`, [])).rejects.toThrow(
      /letter\.txt: file is not a database/,
    );
  });
});

describe.each(databases)('statements on $title', (kind) => {
  test('a slow query is logged without its values', async () => {
    const app = await start(await freshDatabase(kind), [notes()], { slowQueryMs: 0 });
    await app.succeed('migrate');
    const query = app
      .db('notes')
      .selectFrom('notes')
      .selectAll()
      .where('text', '=', 'bound secret');
    await query
      .where('text', '=', sql.lit("it's \\ a secret"))
      .where('id', '=', sql.lit(424242))
      .execute();
    const entry = app.logs.at(-1);
    expect(entry).toMatchObject({
      instance: 'notes',
      sql: expect.stringContaining('notes_notes'),
      durationMs: expect.any(Number),
    });
    expect(entry?.sql).not.toMatch(/secret|424242/);
  });

  test('a cached statement follows a change made by another process', async () => {
    const url = await freshDatabase(kind);
    const [app, other] = [await start(url, [notes()]), await start(url, [notes()])];
    await app.succeed('migrate');
    const read = () => app.db('notes').selectFrom('notes').selectAll().execute();
    await app.db('notes').insertInto('notes').values({ text: 'a' }).execute();
    await read();
    await other
      .db('notes')
      .schema.alterTable('notes')
      .addColumn('done', 'boolean', (column) => column.defaultTo(true))
      .execute();
    expect(await read()).toEqual([{ id: 1, text: 'a', done: true }]);
  });

  test.each([0, 3])('a cache of %i serves many more statements', async (statementCacheSize) => {
    const db = (await start(await freshDatabase(kind), [], { statementCacheSize })).db('app');
    for (const n of [1, 2, 1, 3, 4, 5, 1, 6, 2]) {
      expect(await db.selectNoFrom(sql.lit(n).as('n')).execute()).toEqual([{ n }]);
    }
  });

  test('a query after close says so', async () => {
    const app = await start(await freshDatabase(kind), []);
    await app.app.close();
    await expect(sql`select 1`.execute(app.db('app'))).rejects.toMatchObject({
      code: 'MX_DATABASE_CLOSED',
    });
  });
});

describe.each(databases.filter(({ name }) => name !== 'sqlite'))('the server $title', (kind) => {
  test('is found by the other name of its scheme', async () => {
    const url = (await freshDatabase(kind)).replace(
      /^\w+/,
      kind.name === 'mysql' ? 'mariadb' : 'postgresql',
    );
    expect((await start(url, [])).db('app').dialect).toBe(kind.name);
  });

  test.skipIf(kind.pooled)(
    'prepares a statement once, and keeps only as many as the cache holds',
    async () => {
      const url = await freshDatabase(kind);
      // MySQL also counts what it failed to prepare, such as the look for a missing history.
      await (await start(url, [])).succeed('migrate');
      const db = (await start(url, [], { poolSize: 1, statementCacheSize: 4 })).db('app');
      const seen = new Set<string>();
      const counts = async () => {
        if (kind.name === 'postgres') {
          const { rows } = await sql<{ at: string }>`select prepare_time::text as at
          from pg_prepared_statements`.execute(db);
          for (const { at } of rows) seen.add(at);
          return { open: rows.length, made: seen.size };
        }
        const { rows } = await sql<{ Value: string }>`show session status
        where variable_name in ('Com_stmt_close', 'Com_stmt_prepare')`.execute(db);
        const [closed = 0, made = 0] = rows.map((row) => Number(row.Value));
        return { open: made - closed, made };
      };
      for (let n = 0; n < 20; n++) await db.selectNoFrom(sql.lit(n).as('n')).execute();
      const before = await counts();
      for (let n = 0; n < 20; n++) {
        await db.selectNoFrom(sql.val('same').as('n')).execute();
        await counts();
      }
      expect(await counts()).toEqual({ open: 4, made: before.made + 1 });
    },
  );

  test('is never spoken to in the clear when the URL asks for verified TLS', async () => {
    const option = kind.name === 'mysql' ? 'ssl-mode=VERIFY_IDENTITY' : 'sslmode=verify-full';
    // A test server has no TLS, or a certificate that nobody trusts.
    const booting = start(`${await freshDatabase(kind)}?${option}`, []);
    await expect(booting).rejects.toThrow(/secure connection|SSL|certificate/);
  });

  test('out of reach stops the boot, without showing the password', async () => {
    const proxy = await proxyTo(await freshDatabase(kind));
    proxy.down = true;
    const url = Object.assign(new URL(proxy.url), { password: 'hunter2' });
    const shown = inspect(await start(url.href, []).catch((error) => error), { depth: 9 });
    expect(shown).toContain(`Cannot reach the database ${kind.name}://${url.host}`);
    expect(shown).not.toContain('hunter2');
  });

  test('is used again by itself after the connections are cut', async () => {
    const proxy = await proxyTo(await freshDatabase(kind));
    const app = await start(proxy.url, [notes()], { poolSize: 3 });
    await app.succeed('migrate');
    const ready = `${await app.app.listen({ port: 0, host: '127.0.0.1' })}/readyz`;
    const db = app.db('notes');
    const write = (text: string) => db.insertInto('notes').values({ text }).execute();
    const read = () => db.selectFrom('notes').select('text').execute();

    await Promise.all([read(), read(), read()]);
    proxy.cut();
    expect(await read()).toEqual([]);
    proxy.cut();
    await db.atomic(() => write('kept'));

    for (let round = 0; round < 4; round++) {
      const interrupted = db.atomic(async () => {
        await write('lost');
        proxy.cut();
        await expect(write('lost')).rejects.toMatchObject({ code: 'MX_DATABASE_CONNECTION' });
        await write('lost');
      });
      await expect(interrupted).rejects.toMatchObject({ code: 'MX_TRANSACTION_ABORTED' });
    }

    proxy.down = true;
    proxy.cut();
    await expect(read()).rejects.toMatchObject({ code: 'MX_DATABASE_CONNECTION' });
    expect((await fetch(ready)).status).toBe(503);
    proxy.down = false;
    expect((await fetch(ready)).status).toBe(200);
    expect(await read()).toEqual([{ text: 'kept' }]);
  });

  test('keeps nothing of a transaction that lost a deadlock, even if the error is caught', async () => {
    const app = await start(await freshDatabase(kind), [notes()]);
    await app.succeed('migrate');
    const db = app.db('notes');
    await db
      .insertInto('notes')
      .values([{ text: 'a' }, { text: 'b' }])
      .execute();
    const locked = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
    const touch = (id: number) =>
      db.updateTable('notes').set({ text: 'touched' }).where('id', '=', id).execute();
    const outcomes = await Promise.allSettled(
      [0, 1].map((own) =>
        db.atomic(async () => {
          await touch(1 + own);
          locked[own]!.resolve();
          await locked[1 - own]!.promise;
          await touch(2 - own).catch(() => {});
          await db.insertInto('notes').values({ text: 'winner' }).execute();
        }),
      ),
    );
    expect(outcomes).toContainEqual({
      status: 'rejected',
      reason: expect.objectContaining({ code: 'MX_TRANSACTION_ABORTED' }),
    });
    expect(
      await db.selectFrom('notes').select('id').where('text', '=', 'winner').execute(),
    ).toHaveLength(1);
  });
});
