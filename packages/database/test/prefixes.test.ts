import { databases } from '@maxiter/presets/databases';
import * as fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Database, columns, database, sql } from '../src/index.ts';
import {
  type Loose,
  creates,
  feature,
  freshDatabase,
  sharedApp,
  start,
  tablesOf,
} from './harness.ts';

const LONG = 'a_name_so_long_that_no_database_could_keep_it_with_a_prefix';

const users = feature('users', {
  exportedTables: ['accounts'],
  migrations: creates(
    (db) => db.schema.createTable('accounts').$call(columns.id).addColumn('name', 'text'),
    (db) => db.schema.createTable('secrets').$call(columns.id),
  ),
});
const comments = feature('comments', {
  migrations: creates((db) => db.schema.createTable('entries').$call(columns.id)),
});
const blog = feature('blog', {
  imports: [users],
  modules: [comments()],
  migrations: creates(
    (db) =>
      db.schema
        .createTable('posts')
        .$call(columns.id)
        .addColumn('slug', 'text')
        .addColumn('views', 'integer', (column) => column.defaultTo(0))
        .addColumn('author_id', 'integer', (column) => column.references('users:accounts.id'))
        .addUniqueConstraint('one_slug', ['slug'])
        .addCheckConstraint('counted', sql`views >= 0`),
    (db) =>
      db.schema
        .createTable('tags')
        .addColumn('post_id', 'integer')
        .addColumn('tag', 'varchar(50)')
        .addForeignKeyConstraint('of_post', ['post_id'], 'posts', ['id'], (key) =>
          key.onDelete('cascade'),
        ),
    (db) => db.schema.createIndex('by_tag').on('tags').column('tag'),
    (db) => db.schema.createIndex('spare').on('tags').columns(['tag', 'post_id']),
    (db) => db.schema.dropIndex('spare').on('tags'),
    (db) => db.schema.createView('slugs').as(db.selectFrom('posts').select('posts.slug')),
    (db) => db.schema.createTable(`${LONG}_1`).addColumn('n', 'integer'),
    (db) => db.schema.createTable(`${LONG}_2`).addColumn('n', 'integer'),
  ),
});

describe.each(databases)('prefixes on $title', (kind) => {
  const started = sharedApp(kind, [users(), blog(), blog({ as: 'news' })]);
  let db: Database<Loose>;
  beforeAll(async () => {
    db = started().db('news');
    await started().db('users').insertInto('accounts').values({ id: 1, name: 'Ada' }).execute();
    await started().db('blog').insertInto('posts').values({ slug: 'elsewhere' }).execute();
    await db.insertInto('posts').values({ id: 1, slug: 'first', author_id: 1 }).execute();
    await db.insertInto('tags').values({ post_id: 1, tag: 'red' }).execute();
  });
  const first = [{ slug: 'first' }];

  test('each mount and child has tables of its own', async () => {
    expect(await tablesOf(db)).toEqual(
      expect.arrayContaining(['blog_posts', 'news_posts', 'news_comments_entries', 'news_slugs']),
    );
    expect(await db.selectFrom('slugs').selectAll().execute()).toEqual(first);
    expect(db.tableName('posts')).toBe('news_posts');
  });

  test('joins, aliases and correlated sub-queries', async () => {
    const joined = db.selectFrom('posts').innerJoin('tags as t', 't.post_id', 'posts.id');
    expect(await joined.selectAll('t').select('posts.slug').execute()).toEqual([
      { post_id: 1, tag: 'red', slug: 'first' },
    ]);
    const swapped = db
      .selectFrom('posts as tags')
      .select('tags.slug')
      .where((eb) =>
        eb.exists(
          eb
            .selectFrom('tags as posts')
            .select('posts.tag')
            .whereRef('posts.post_id', '=', 'tags.id'),
        ),
      )
      .where('tags.id', 'in', (eb) => eb.selectFrom('tags').select('tags.post_id'));
    expect(await swapped.execute()).toEqual(first);
  });

  test('CTEs, also recursive ones and one named after the table it reads', async () => {
    const shadowing = db
      .with('posts', (query) => query.selectFrom('posts').select('posts.slug'))
      .with('later', (query) => query.selectFrom('posts').select('posts.slug'))
      .selectFrom('later');
    expect(await shadowing.select('later.slug').execute()).toEqual(first);
    const counting = db.withRecursive('steps(n)', (query) =>
      query
        .selectFrom('posts')
        .select('id as n')
        .unionAll(
          query
            .selectFrom('steps')
            .select(sql`n + 1`.as('n'))
            .where('steps.n', '<', 3),
        ),
    );
    expect(await counting.selectFrom('steps').selectAll().execute()).toHaveLength(3);
  });

  test('upserts, updates and deletes', async () => {
    const upsert = db
      .insertInto('posts')
      .values({ slug: 'twice', views: 2 })
      .onConflict((conflict) =>
        conflict
          .column('slug')
          .doUpdateSet((eb) => ({ views: eb('posts.views', '+', eb.ref('excluded.views')) })),
      );
    await upsert.execute();
    await upsert.execute();
    await db
      .updateTable('posts')
      .set((eb) => ({ views: eb('posts.views', '*', 10) }))
      .execute();
    const deleted = db.deleteFrom('posts').where('posts.views', '=', 40);
    expect((await deleted.executeTakeFirstOrThrow()).numDeletedRows).toBe(1n);
  });

  test('raw SQL, and a query with a plug-in', async () => {
    const raw = sql`select ${sql.ref('posts.slug')}, ${sql.ref('t.tag')}
      from ${sql.table('posts')} join ${sql.table('tags')} t on t.post_id = ${sql.ref('posts.id')}`;
    expect((await raw.execute(db)).rows).toEqual([{ slug: 'first', tag: 'red' }]);
    await expect(sql`select * from posts`.execute(db)).rejects.toThrow("sql.table('posts')");
    const plugged = db.withPlugin({
      transformQuery: ({ node }) => node,
      transformResult: async ({ result }) => result,
    });
    expect(await plugged.selectFrom('posts').select('slug').execute()).toEqual(first);
  });

  test("a sub-query built by another instance keeps that instance's tables", async () => {
    const theirs = started().db('blog').selectFrom('posts').select('posts.slug');
    const both = db.selectFrom('posts').select(['posts.slug', theirs.as('theirs')]);
    expect(await both.execute()).toEqual([{ slug: 'first', theirs: 'elsewhere' }]);
  });

  test('foreign keys and checks are enforced', async () => {
    const insert = (values: object) => db.insertInto('posts').values(values).execute();
    await expect(insert({ author_id: 99 })).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining('foreign key'),
    });
    await expect(insert({ views: -1 })).rejects.toThrow('news_counted');
  });

  test('names that are too long stay distinct', async () => {
    await db.insertInto(`${LONG}_1`).values({ n: 1 }).execute();
    expect(await db.selectFrom(`${LONG}_2`).select(`${LONG}_2.n`).execute()).toEqual([]);
    expect(db.tableName(`${LONG}_1`)).toBe(
      'news_a_name_so_long_that_no_database_could_keep_it_wit_cbd63fa3',
    );
  });

  test('an exported table can be joined but not changed', async () => {
    const joined = db
      .selectFrom('posts')
      .innerJoin('users:accounts', 'users:accounts.id', 'posts.author_id');
    expect(await joined.select('users:accounts.name').execute()).toEqual([{ name: 'Ada' }]);
    for (const change of [
      db.deleteFrom('users:accounts'),
      db.updateTable('users:accounts as a').set({ name: '' }),
      db.insertInto('users:accounts').values({ name: '' }),
      db.schema.dropTable('users:accounts'),
    ]) {
      await expect(change.execute()).rejects.toMatchObject({ code: 'MX_TABLE_READ_ONLY' });
    }
  });

  test.each([
    ['news', 'users:secrets', 'MX_TABLE_FOREIGN', 'does not list "secrets" in exportedTables'],
    ['users', 'blog:posts', 'MX_TABLE_FOREIGN', 'neither an import nor a child'],
    ['news', 'comments_entries', 'MX_TABLE_FOREIGN', 'belong to "news/comments"'],
    ['app', 'users_secrets', 'MX_TABLE_FOREIGN', 'belong to "users"'],
    ['app', 'maxiter_migrations', 'MX_TABLE_FOREIGN', 'migration history'],
    ['news', 'users_accounts', 'MX_TABLE_MISSING', '"news" has no table "users_accounts"'],
  ])('%s cannot read %s', async (instance, table, code, words) => {
    const reading = started().db(instance).selectFrom(table).selectAll().execute();
    await expect(reading).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });

  test('a mount can adopt an existing schema', async () => {
    const url = await freshDatabase(kind);
    const legacy = await start(url, []);
    await legacy.db('app').schema.createTable('accounts').addColumn('name', 'text').execute();
    await legacy.db('app').insertInto('accounts').values({ name: 'Old' }).execute();

    const reader = feature('reader', { modules: [comments()] });
    const app = await start(url, [
      reader({ tablePrefix: '' }),
      reader({ as: 'wiki', tablePrefix: 'wp_' }),
    ]);
    await app.succeed('migrate');
    expect(await app.db('reader').selectFrom('accounts').selectAll().execute()).toEqual([
      { name: 'Old' },
    ]);
    expect(await tablesOf(app.db('app'))).toEqual([
      'accounts',
      'comments_entries',
      'wp_comments_entries',
    ]);
  });

  test('a second database is chosen with bind', async () => {
    const archive = database({ as: 'archive', config: { url: await freshDatabase(kind) } });
    const old = comments({ as: 'old', bind: { database: 'archive' } });
    const app = await start(await freshDatabase(kind), [archive, comments(), old]);
    await app.succeed('migrate', '--module', 'old');
    expect(await tablesOf(app.db('comments'))).toEqual([]);
    await app.succeed('migrate');
    expect(await tablesOf(app.db('comments'))).toEqual(['comments_entries']);
    expect(await tablesOf(app.db('old'))).toEqual(['old_entries']);

    const failing = app.db('comments').atomic(async () => {
      await app.db('old').insertInto('entries').values({}).execute();
      throw new Error('stop');
    });
    await expect(failing).rejects.toThrow('stop');
    expect(await app.db('old').selectFrom('entries').selectAll().execute()).toHaveLength(1);
  });
});

test('mounts whose prefixes collide stop the boot', async () => {
  const nested = [users(), blog(), comments({ as: 'blog-comments' })];
  await expect(start('sqlite::memory:', nested)).rejects.toThrow(
    /would share the table prefix "blog_comments_"/,
  );
  const bare = [comments({ tablePrefix: '' }), comments({ as: 'more', tablePrefix: '' })];
  await expect(start('sqlite::memory:', bare)).rejects.toThrow(/"comments" and "more"/);
  await expect(start('sqlite::memory:', [comments({ tablePrefix: 'a.b' })])).rejects.toThrow(
    /lower-case/,
  );
});

test('stored names fit every database, keep their prefix and never collide', async () => {
  const db = (await start('sqlite::memory:', [comments()])).db('comments');
  const name = fc.string({
    unit: fc.constantFrom('a', '_', 'é', '🎉'),
    maxLength: 90,
    size: 'max',
  });
  const distinct = fc.property(name, (stem) => {
    const [one, other] = [db.tableName(`${stem}1`), db.tableName(`${stem}2`)];
    expect(one).not.toBe(other);
    expect(one).toMatch(/^comments_/);
    expect(Buffer.byteLength(one)).toBeLessThanOrEqual(63);
  });
  fc.assert(distinct, { seed: 4 });
});
