import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { injectable } from '@maxiter/core';
import { databases } from '@maxiter/presets/databases';
import { describe, expect, test, vi } from 'vitest';
import { Database, type Migration, Migrations, columns, sql } from '../src/index.ts';
import { type Loose, creates, feature, freshDatabase, start, tablesOf } from './harness.ts';

const table = (name: string, references?: string): Migration => ({
  up: (db) =>
    db.schema
      .createTable(name)
      .$call(columns.id)
      .addColumn('other_id', 'integer', (column) =>
        references ? column.references(references).onDelete('cascade') : column,
      )
      .execute(),
  down: (db) => db.schema.dropTable(name).execute(),
});

@injectable()
class FirstAccount {
  constructor(private readonly db: Database<Loose>) {}

  async run() {
    if (await this.db.selectFrom('accounts').select('id').executeTakeFirst()) return;
    await this.db.insertInto('accounts').values({}).execute();
  }
}

const users = feature('users', {
  exportedTables: ['accounts'],
  migrations: { '0009_accounts': table('accounts') },
  seeders: { accounts: FirstAccount },
});
const blog = feature('blog', {
  imports: [users],
  migrations: {
    '10_tags': table('tags', 'posts.id'),
    '2_posts': table('posts', 'users:accounts.id'),
  },
});
const wiki = feature('wiki', { migrations: { '0001_pages': table('pages') } });

const rowsOf = (db: Database<Loose>, name: string) => db.selectFrom(name).selectAll().execute();

describe.each(databases)('migrations on $title', (kind) => {
  test('imports go first, numbers in order, and each once', async () => {
    const app = await start(await freshDatabase(kind), [blog(), users()]);
    expect(await app.succeed('migrate', 'status')).toMatch(/pending +blog:2_posts/);
    expect(await app.succeed('migrate')).toBe(
      'Migrated users:0009_accounts\nMigrated blog:2_posts\nMigrated blog:10_tags',
    );
    expect(await app.succeed('migrate')).toBe('Nothing to migrate.');
    expect(await app.succeed('migrate', 'status')).toMatch(/applied +blog:2_posts +1 +\d{4}-/);
  });

  test('the status is data, in code and with --json', async () => {
    const url = await freshDatabase(kind);
    const notes = (migrations: object) => feature('notes', { migrations })();
    const before = await start(url, [wiki(), notes({ a: table('a'), b: table('b') })]);
    await before.succeed('migrate');
    await before.app.close();

    const after = await start(url, [notes({ a: table('a'), c: table('c') })]);
    const applied = { batch: 1, appliedAt: expect.any(Date) };
    expect(await after.app.resolve(Migrations).status()).toEqual([
      { instance: 'wiki', name: '0001_pages', state: 'orphaned', ...applied },
      { instance: 'notes', name: 'a', state: 'applied', ...applied },
      { instance: 'notes', name: 'b', state: 'missing', ...applied },
      { instance: 'notes', name: 'c', state: 'pending' },
    ]);
    const printed = await after.succeed('migrate', 'status', '--module', 'notes', '--json');
    expect(JSON.parse(printed.slice(printed.indexOf('[\n')))).toEqual([
      { state: 'applied', migration: 'notes:a', batch: 1, appliedAt: expect.any(String) },
      { state: 'missing', migration: 'notes:b', batch: 1, appliedAt: expect.any(String) },
      { state: 'pending', migration: 'notes:c', batch: null, appliedAt: null },
    ]);
  });

  test('a module with older migrations is added while another is removed', async () => {
    const url = await freshDatabase(kind);
    await (await start(url, [users(), blog()])).succeed('migrate');
    const app = await start(url, [users(), wiki()]);
    expect(await app.succeed('migrate')).toMatch(/migrate forget blog[^]*Migrated wiki:0001_pages/);
    expect(await app.fail('migrate', 'forget', 'wiki')).toContain('still mounted');
    expect(await app.succeed('migrate', 'forget', 'blog')).toContain('blog_posts');
    expect(await app.succeed('migrate')).toBe('Nothing to migrate.');
    expect(await tablesOf(app.db('app'))).toContain('blog_posts');
  });

  test('--module takes an instance with its imports, or every mount of a module', async () => {
    const app = await start(await freshDatabase(kind), [
      users(),
      blog(),
      wiki({ as: 'help' }),
      wiki({ as: 'faq' }),
    ]);
    await app.succeed('migrate', '--module', 'blog');
    expect(await tablesOf(app.db('app'))).toEqual(['blog_posts', 'blog_tags', 'users_accounts']);
    expect(await app.succeed('migrate', '--module', 'wiki')).toBe(
      'Migrated help:0001_pages\nMigrated faq:0001_pages',
    );
    expect(await app.succeed('migrate', 'status', '--module', 'faq')).not.toContain('help');
    expect(await app.fail('migrate', '--module', 'blgo')).toMatch(/"blgo".*"blog"/);
  });

  test('a failed migration leaves no table, or on MySQL an exact account', async () => {
    const up = async (db: Database) => {
      await table('half').up(db);
      await db.insertInto('half').values({ id: 1 }).execute();
      await db.selectFrom('half').selectAll().execute();
      await db.atomic(() =>
        db
          .deleteFrom('half')
          .execute()
          .then(() => Promise.reject(new Error('stop'))),
      );
    };
    const broken = feature('broken', {
      migrations: { '1_whole': table('whole'), '2_half': { up } },
    });
    const app = await start(await freshDatabase(kind), [broken()]);
    const output = await app.fail('migrate');
    expect(output).toContain('broken:2_half failed: stop');
    const account = [...output.matchAll(/^ {2}(\w+ \w+ `\w+`).*;$/gm)].map((match) => match[1]);
    expect([account, await tablesOf(app.db('app'))]).toEqual(
      kind.name === 'mysql'
        ? [
            ['create table `broken_half`', 'insert into `broken_half`'],
            ['broken_half', 'broken_whole'],
          ]
        : [[], ['broken_whole']],
    );
    expect(await app.succeed('migrate', 'status')).toMatch(
      /applied +broken:1_whole[^]*pending +broken:2_half/,
    );
    expect(await app.fail('migrate', 'fresh')).toContain('broken:2_half failed: stop');
  });

  test('a migration with atomic: false runs outside a transaction', async () => {
    const seen: boolean[] = [];
    const loose = feature('loose', {
      migrations: { one: { atomic: false, up: (db: Database) => seen.push(db.isTransaction) } },
    });
    await (await start(await freshDatabase(kind), [loose()])).succeed('migrate');
    expect(seen).toEqual([false]);
  });

  test('rollback undoes the last batch, a number of steps, or one module', async () => {
    const app = await start(await freshDatabase(kind), [users(), blog(), wiki()]);
    await app.succeed('migrate', '--module', 'users');
    await app.succeed('migrate');
    expect(await app.succeed('migrate', 'rollback', '--module', 'blog', '--steps', '1')).toBe(
      'Rolled back blog:10_tags',
    );
    await app.succeed('migrate', 'rollback');
    expect(await tablesOf(app.db('app'))).toEqual(['users_accounts']);
    await app.succeed('migrate', 'rollback');
    expect(await app.succeed('migrate', 'rollback')).toBe('Nothing to roll back.');
  });

  test('a rollback that meets a migration without down changes nothing', async () => {
    const oneWay = feature('log', {
      migrations: { '1_a': { up: table('a').up }, '2_b': table('b') },
    });
    const app = await start(await freshDatabase(kind), [oneWay()]);
    await app.succeed('migrate');
    expect(await app.fail('migrate', 'rollback')).toContain('log:1_a has no "down"');
    expect(await tablesOf(app.db('app'))).toEqual(['log_a', 'log_b']);
  });

  test('seed needs the tables, and fresh drops only what migrations made', async () => {
    const app = await start(await freshDatabase(kind), [users(), blog()]);
    await app.db('app').schema.createTable('by_hand').$call(columns.id).execute();
    expect(await app.fail('seed')).toContain('Run "migrate" first');
    await app.succeed('migrate');
    expect(await app.succeed('seed', '--module', 'blog')).toBe('Nothing to seed.');
    await Promise.all([app.succeed('seed'), app.succeed('seed')]);
    await app.db('blog').insertInto('posts').values({ other_id: 1 }).execute();

    expect(await app.fail('migrate', 'fresh', '--module', 'users')).toContain(
      '"blog_posts" would stay',
    );
    await app.succeed('migrate', 'fresh', '--module', 'blog');
    expect(await rowsOf(app.db('blog'), 'posts')).toEqual([]);
    expect(await rowsOf(app.db('users'), 'accounts')).toHaveLength(1);
    await app.succeed('migrate', 'fresh');
    expect(await rowsOf(app.db('users'), 'accounts')).toEqual([]);
    expect(await tablesOf(app.db('app'))).toEqual([
      'blog_posts',
      'blog_tags',
      'by_hand',
      'users_accounts',
    ]);
  });

  test('production is not ready with pending migrations, and guards fresh', async () => {
    const url = await freshDatabase(kind);
    const app = await start(url, [wiki()], {}, { NODE_ENV: 'production' });
    const ready = `${await app.app.listen({ port: 0, host: '127.0.0.1' })}/readyz`;
    expect((await fetch(ready)).status).toBe(503);
    expect(JSON.stringify(app.logs)).toContain('1 migration is pending');
    await (await start(url, [wiki()])).succeed('migrate');
    expect((await fetch(ready)).status).toBe(200);
    expect(await app.fail('migrate', 'fresh')).toContain('--force');
    await app.succeed('migrate', 'fresh', '--force');
  });

  test('four processes at once apply each migration once', async () => {
    const url = await freshDatabase(kind);
    const script = fileURLToPath(new URL('fixtures/migrate-together.js', import.meta.url));
    const runs = Array.from({ length: 4 }, () =>
      promisify(execFile)(process.execPath, [script, url]),
    );
    await Promise.all(
      runs.map(
        ({ child }) =>
          new Promise((ready) => child.stdout!.once('data', ready).once('close', ready)),
      ),
    );
    for (const { child } of runs) child.stdin!.end();
    const output = (await Promise.all(runs)).map(({ stdout }) => stdout).join('');
    expect(output.match(/Migrated/g)).toHaveLength(4);
    const app = await start(url, [feature('race')()]);
    expect(await rowsOf(app.db('race'), 'runs')).toEqual([{ step: 1 }, { step: 2 }, { step: 3 }]);
  });

  test('the wait for the lock ends with an explanation', async () => {
    const finish = Promise.withResolvers<void>();
    const up = vi.fn(() => finish.promise);
    const slow = feature('slow', { migrations: { one: { up } } });
    const url = await freshDatabase(kind);
    const second = await start(url, [slow()], { lockTimeoutMs: 1 });
    const holding = (await start(url, [slow()])).succeed('migrate');
    await vi.waitFor(() => expect(up).toHaveBeenCalled(), 20_000);
    expect(await second.fail('migrate')).toContain('raise lockTimeoutMs');
    finish.resolve();
    await holding;
  });

  test('a history of a newer format is left alone', async () => {
    const app = await start(await freshDatabase(kind), [wiki()]);
    await app.succeed('migrate');
    await sql`update maxiter_migrations set format = 2`.execute(app.db('app'));
    expect(await app.fail('migrate', 'rollback')).toContain('Update @maxiter/database');
  });
});

describe('a table rebuilt on SQLite', () => {
  const withRows = (...last: Parameters<typeof creates>) =>
    feature('shop', {
      migrations: {
        a: table('parents'),
        b: table('children', 'parents.id'),
        ...creates(
          (db) => db.insertInto('parents').values({ id: 1 }),
          (db) => db.insertInto('children').values({ other_id: 1 }),
          ...last,
        ),
      },
    })();

  test('keeps the rows that refer to it', async () => {
    const rebuilding = withRows(
      (db) => db.schema.createTable('next').$call(columns.id),
      (db) => db.insertInto('next').expression(db.selectFrom('parents').select('id')),
      (db) => db.schema.dropTable('parents'),
      (db) => db.schema.alterTable('next').renameTo('parents'),
    );
    const app = await start('sqlite::memory:', [rebuilding]);
    await app.succeed('migrate');
    expect(await rowsOf(app.db('shop'), 'children')).toHaveLength(1);
    await app.db('shop').deleteFrom('parents').execute();
    expect(await rowsOf(app.db('shop'), 'children')).toEqual([]);
  });

  test('may not leave them dangling', async () => {
    const app = await start('sqlite::memory:', [withRows((db) => db.deleteFrom('parents'))]);
    expect(await app.fail('migrate')).toContain('"shop_children" that refer to missing rows');
  });
});

test("fresh drops a table that raw SQL made, SQLite's full-text tables included", async () => {
  const up = (db: Database) =>
    sql`create virtual table ${sql.table('words')} using fts5(text)`.execute(db);
  const app = await start('sqlite::memory:', [
    feature('search', { migrations: { one: { up } } })(),
  ]);
  await app.succeed('migrate');
  expect(await app.succeed('migrate', 'fresh')).toBe('Dropped search_words\nMigrated search:one');
});

test.each([
  [{ migrations: { one: {} } }, '"one" has no function "up"'],
  [{ migrations: [table('a')] }, 'must be an object'],
  [{ seeders: { one: () => {} } }, 'class with a run() method'],
  [{ exportedTables: 'posts' }, 'must be a list'],
])('a malformed definition %j stops the boot', async (keys, words) => {
  await expect(start('sqlite::memory:', [feature('odd', keys as never)()])).rejects.toThrow(words);
});
