import { databases } from '@maxiter/presets/databases';
import { beforeEach, describe, expect, test } from 'vitest';
import { type Database, type Migration, columns, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, sharedApp, start, tablesOf } from './harness.ts';

type Statement = { execute(): Promise<unknown> };

const rowsOf = (db: Database, table: string, ...names: string[]) => {
  const query = db.selectFrom(table).orderBy('id');
  return (names.length > 0 ? query.select(names) : query.selectAll()).execute();
};
const outcome = (statement: Statement) =>
  statement.execute().then(
    () => 'done',
    (error) => error.code,
  );

/** Posts by authors, with comments that go when their post goes. The last post was deleted. */
const blogTables = creates(
  (db) =>
    db.schema
      .createTable('authors')
      .$call(columns.id)
      .addColumn('code', 'varchar(5)', (it) => it.unique()),
  (db) =>
    db.schema
      .createTable('posts')
      .$call(columns.id)
      .addColumn('author_id', 'integer', (column) => column.references('authors.id'))
      .addColumn('title', 'varchar(20)', (column) => column.defaultTo("it's 😀"))
      .addColumn('body', 'text')
      .addColumn('stars', 'integer', (column) => column.notNull().defaultTo(3))
      .addCheckConstraint('titled', sql`title <> ''`),
  (db) =>
    db.schema
      .createTable('comments')
      .$call(columns.id)
      .addColumn('post_id', 'integer', (it) => it.references('posts.id').onDelete('cascade')),
  (db) => db.insertInto('authors').values({ id: 1, code: 'ann' }),
  (db) =>
    db
      .insertInto('posts')
      .values([1, 2, 9].map((id) => ({ id, author_id: 1, title: `No. ${id}`, body: `${id}.5` }))),
  (db) => db.deleteFrom('posts').where('id', '=', 9),
  (db) => db.insertInto('comments').values({ post_id: 1 }),
);

describe.each(databases)('changing a table on $name', (kind) => {
  const app = sharedApp(kind, [feature('blog', { migrations: blogTables })()]);
  let db: Database;
  const posts = () => db.schema.alterTable('posts');
  const insert = (values: object = {}) =>
    db.insertInto('posts').values({ author_id: 1, ...values });
  const retype = (name: string, type) => posts().alterColumn(name, (it) => it.setDataType(type));
  const newest = async (...names: string[]) => (await rowsOf(db, 'posts', ...names)).at(-1);

  beforeEach(async () => {
    db = app().db('blog');
    for (const view of ['loud', 'titles']) await db.schema.dropView(view).ifExists().execute();
    await app().succeed('migrate', 'fresh');
  });

  test('a column with a foreign key, an index and a check is dropped with them', async () => {
    await db.schema.createIndex('by_author').on('posts').columns(['author_id', 'title']).execute();
    await posts().addUniqueConstraint('once', ['title', 'stars']).execute();
    await posts().dropColumn('title').execute();
    await expect(insert({ author_id: 7 }).execute()).rejects.toThrow(/foreign key/);
    await posts()
      .dropColumn('author_id')
      .dropColumn('gone', (it) => it.ifExists())
      .execute();
    expect(await newest()).toEqual({ id: 2, body: '2.5', stars: 3 });
    expect(await outcome(db.schema.dropIndex('by_author'))).toBe('MX_SCHEMA_CHANGE');
    expect(await outcome(posts().dropColumn('id'))).toBe('MX_SCHEMA_CHANGE');
  });

  test('not null comes and goes, and the rest of the column stays', async () => {
    await posts()
      .alterColumn('title', (column) => column.setNotNull())
      .execute();
    expect(await outcome(insert({ title: null }))).toBe('MX_VALUE_REQUIRED');
    expect(await outcome(insert({ title: '' }))).toBe('MX_VALUE_CHECK');
    await posts()
      .alterColumn('stars', (column) => column.dropNotNull())
      .execute();
    await insert().execute();
    expect(await newest('title', 'stars')).toEqual({ title: "it's 😀", stars: 3 });
    await insert({ stars: null }).execute();
    await expect(
      posts()
        .alterColumn('stars', (column) => column.setNotNull())
        .execute(),
    ).rejects.toThrow('"stars" would be required, and some rows have no value for it');
  });

  test('a required column needs a default for the rows that are there', async () => {
    expect(await outcome(posts().addColumn('rank', 'integer', (it) => it.notNull()))).toBe(
      'MX_VALUE_REQUIRED',
    );
    await posts()
      .addColumn('rank', 'integer', (column) => column.notNull().defaultTo(7))
      .alterColumn('rank', (column) => column.dropDefault())
      .addColumn('seen_at', 'timestamp', (it) => it.notNull().defaultTo(sql`current_timestamp`))
      .execute();
    expect(await newest('rank', 'seen_at')).toEqual({ rank: 7, seen_at: expect.any(Date) });
    expect(await outcome(insert())).toBe('MX_VALUE_REQUIRED');
  });

  test('a new unique column and new defaults keep the rows, the referring rows and the numbering', async () => {
    await posts()
      .addColumn('slug', 'text', (column) => column.unique())
      .addColumn('tags', 'json')
      .execute();
    await posts()
      .alterColumn('tags', (column) => column.setDefault('["é😀?"]'))
      .alterColumn('body', (column) => column.setDefault("a 'b' \\"))
      .execute();
    await db.updateTable('posts').set({ tags: [] }).execute();
    await posts()
      .alterColumn('tags', (column) => column.setNotNull())
      .execute();
    await insert({ slug: 'a' }).execute();
    expect(await newest('id', 'tags', 'body')).toEqual({
      id: 10,
      tags: ['é😀?'],
      body: "a 'b' \\",
    });
    await expect(insert({ slug: 'a' }).execute()).rejects.toMatchObject({ columns: ['slug'] });
    expect(await outcome(posts().alterColumn('stars', (it) => it.setDefault('many')))).toBe(
      'MX_DATABASE_VALUE',
    );
    expect(await rowsOf(db, 'comments')).toHaveLength(1);
    await db.deleteFrom('posts').execute();
    expect(await rowsOf(db, 'comments')).toEqual([]);
  });

  test('a new type converts the values and the default, but never cuts them', async () => {
    const before = await rowsOf(db, 'posts');
    await expect(retype('title', 'varchar(4)').execute()).rejects.toMatchObject({
      code: 'MX_VALUE_TOO_LONG',
      message: expect.stringContaining('a value of "title" does not fit varchar(4)'),
    });
    expect(await outcome(retype('body', 'integer'))).toBe('MX_DATABASE_VALUE');
    expect(await outcome(retype('stars', 'date'))).toBe('MX_DATABASE_UNSUPPORTED');
    expect(await outcome(retype('author_id', 'text'))).toBe('MX_SCHEMA_CHANGE');
    expect(await rowsOf(db, 'posts')).toEqual(before);

    await retype('body', 'decimal(10, 2)')
      .alterColumn('stars', (it) => it.setDataType('text'))
      .execute();
    expect(await newest('body', 'stars')).toEqual({ body: '2.50', stars: '3' });
    expect(await outcome(retype('body', 'integer'))).toBe('MX_DATABASE_VALUE');
    await insert().execute();
    expect(await newest('stars')).toEqual({ stars: '3' });
  });

  test('a value takes each of the types that one statement gives it', async () => {
    await retype('stars', 'decimal(4, 1)')
      .alterColumn('stars', (it) => it.setDataType('text'))
      .execute();
    expect(await newest('stars')).toEqual({ stars: '3.0' });
  });

  test('both ends of a foreign key can be widened and renamed', async () => {
    await posts()
      .addColumn('editor', 'varchar(5)', (it) => it.defaultTo('ann').references('authors.code'))
      .execute();
    await db.schema
      .alterTable('authors')
      .alterColumn('code', (column) => column.setDataType('varchar(30)'))
      .renameColumn('code', 'handle')
      .execute();
    await retype('editor', 'text').execute();
    await db.insertInto('authors').values({ handle: 'bartholomew' }).execute();
    await insert({ editor: 'bartholomew' }).execute();
    expect(await outcome(insert({ editor: 'nobody' }))).toBe('MX_FOREIGN_KEY');
    expect(
      await outcome(db.schema.alterTable('authors').dropConstraint('authors_handle_key')),
    ).toBe('MX_SCHEMA_CHANGE');
  });

  test('a foreign key outlasts a change of its columns, made or refused', async () => {
    await posts()
      .alterColumn('author_id', (column) => column.setNotNull())
      .execute();
    await outcome(retype('author_id', 'smallint'));
    await outcome(
      db.schema.alterTable('authors').alterColumn('id', (it) => it.setDataType('smallint')),
    );
    expect(await outcome(insert({ author_id: 7 }))).toBe('MX_FOREIGN_KEY');
  });

  test('several changes are made in order, and all or none', async () => {
    const before = await rowsOf(db, 'posts');
    const changes = posts()
      .renameColumn('body', 'score')
      .alterColumn('score', (column) => column.setDefault(1.5))
      .alterColumn('score', (column) => column.setDataType('real'))
      .dropColumn('stars');
    expect(
      await outcome(changes.addColumn('same', 'integer', (it) => it.defaultTo(1).unique())),
    ).toBe('MX_VALUE_TAKEN');
    expect(await outcome(changes.dropColumn('body'))).toBe('MX_COLUMN_MISSING');
    expect(await rowsOf(db, 'posts')).toEqual(before);
    await changes.modifyColumn('title', 'text', (column) => column.notNull()).execute();
    expect(await newest()).toEqual({ id: 2, author_id: 1, title: 'No. 2', score: 2.5 });
    expect(await outcome(insert())).toBe('MX_VALUE_REQUIRED');
  });

  test('a constraint is added only if the rows keep it, and is renamed and dropped', async () => {
    const key = (column: string, target = 'id') =>
      posts().addForeignKeyConstraint('rule', [column], 'posts', [target]);
    expect(await outcome(posts().addCheckConstraint('rule', sql`stars > 3`))).toBe(
      'MX_VALUE_CHECK',
    );
    expect(await outcome(posts().addUniqueConstraint('rule', ['stars']))).toBe('MX_VALUE_TAKEN');
    expect(await outcome(key('stars'))).toBe('MX_FOREIGN_KEY');
    expect(await outcome(key('title'))).toBe('MX_SCHEMA_CHANGE');
    expect(await outcome(key('title', 'body'))).toBe('MX_SCHEMA_CHANGE');

    for (const add of [
      posts().addUniqueConstraint('rule', ['title']),
      posts().addCheckConstraint('rule', sql`author_id < 5`),
      key('author_id'),
    ]) {
      await add.execute();
      await posts().renameConstraint('rule', 'law').execute();
      await posts().dropConstraint('rule').ifExists().execute();
      await posts().dropConstraint('law').execute();
    }
    await expect(posts().dropConstraint('law').execute()).rejects.toThrow('"posts_author_id_fkey"');
    await posts().dropConstraint('posts_author_id_fkey').execute();
    await insert({ author_id: 7, title: 'No. 1' }).execute();
  });

  test('a primary key is added and dropped', async () => {
    await db.schema.createTable('tags').addColumn('name', 'text').execute();
    const tags = db.schema.alterTable('tags');
    const tag = (name: string | null) => outcome(db.insertInto('tags').values({ name }));
    await tag('a');
    await tags.addPrimaryKeyConstraint('tag_key', ['name']).execute();
    expect([await tag('a'), await tag(null)]).toEqual(['MX_VALUE_TAKEN', 'MX_VALUE_REQUIRED']);
    await tags.dropConstraint('tag_key').execute();
    await tags
      .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
      .execute();
    expect([await tag('a'), await tag(null)]).toEqual(['done', 'MX_VALUE_REQUIRED']);
    expect(await rowsOf(db, 'tags', 'id')).toEqual([{ id: 1 }, { id: 2 }]);
    await db.schema.dropTable('tags').execute();
  });

  test('a later unique index on text tells long values apart', async () => {
    const index = db.schema
      .createIndex('one_body')
      .ifNotExists()
      .on('posts')
      .column('body')
      .unique();
    await index.execute();
    await index.execute();
    await posts().renameColumn('body', 'words').execute();
    const long = 'x'.repeat(1000);
    await insert({ words: `${long}a` }).execute();
    await insert({ words: `${long}b` }).execute();
    await expect(insert({ words: `${long}a` }).execute()).rejects.toMatchObject({
      columns: ['words'],
    });
    await db.schema.dropIndex('one_body').execute();
    await db.schema.dropIndex('one_body').ifExists().execute();
    await insert({ words: `${long}a` }).execute();
  });

  test('an index that a foreign key leans on is dropped, and the key holds', async () => {
    await posts().addIndex('by_author').columns(['author_id', 'stars']).execute();
    await posts().dropIndex('by_author').execute();
    expect(await outcome(insert({ author_id: 7 }))).toBe('MX_FOREIGN_KEY');
  });

  test('views follow a renaming, and keep their columns from being dropped', async () => {
    const titles = db
      .selectFrom('posts as p')
      .innerJoin('posts', 'posts.id', 'p.id')
      .select(['posts.id', 'p.title']);
    await db.schema.createView('titles').as(titles).execute();
    await db.schema
      .createView('loud')
      .as(db.selectFrom('titles').select(['id', 'title']))
      .execute();
    expect(await outcome(posts().dropColumn('title'))).toBe('MX_SCHEMA_CHANGE');
    expect(await outcome(retype('title', 'text'))).toBe('MX_SCHEMA_CHANGE');
    await retype('body', 'real').renameColumn('title', 'heading').execute();
    await posts().renameTo('articles').execute();
    expect((await rowsOf(db, 'loud'))[0]).toEqual({ id: 1, title: 'No. 1' });
    await db.schema.alterTable('articles').renameTo('posts').execute();
    expect(await outcome(insert({ heading: '' }))).toBe('MX_VALUE_CHECK');
  });

  test('a generated column goes on computing, and holds on to its source', async () => {
    await posts()
      .addColumn('twice', 'integer', (it) => it.generatedAlwaysAs(sql`stars * 2`).stored())
      .execute();
    await posts().renameColumn('stars', 'points').execute();
    await posts()
      .alterColumn('points', (column) => column.setDefault(5))
      .execute();
    await insert().execute();
    expect(await rowsOf(db, 'posts', 'twice')).toEqual([{ twice: 6 }, { twice: 6 }, { twice: 10 }]);
    expect(await outcome(posts().dropColumn('points'))).toBe('MX_SCHEMA_CHANGE');
  });

  test('a key that 0.1.0 made for UUIDs can be referred to, and called a uuid', async () => {
    const token = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
    const formerly = sql.raw({ sqlite: 'text', postgres: 'uuid', mysql: 'char(36)' }[db.dialect]);
    const authors = db.schema.alterTable('authors');
    await authors.addColumn('token', formerly, (it) => it.defaultTo(token).unique()).execute();
    await posts()
      .addColumn('token', 'uuid', (it) => it.references('authors.token'))
      .execute();
    await insert({ token }).execute();
    await authors.modifyColumn('token', 'uuid', (column) => column.notNull()).execute();
    expect(await outcome(insert({ token: token.replace('a', 'b') }))).toBe('MX_FOREIGN_KEY');
    expect(await rowsOf(db, 'authors', 'token')).toEqual([{ token }]);
  });

  test('changes that start together on one connection take turns', async () => {
    const types = { body: 'real', stars: 'text' };
    await db
      .connection()
      .execute(() =>
        Promise.all(Object.entries(types).map(([name, type]) => retype(name, type).execute())),
      );
    expect(await newest('body', 'stars')).toEqual({ body: 2.5, stars: '3' });
  });

  // To let the delete find a row would crash a MariaDB that had not prepared it anew.
  test.runIf(kind.name === 'mysql')(
    'a delete that cascades into a renamed table is prepared anew',
    async () => {
      const comments = db.schema.alterTable('comments');
      await comments.addColumn('words', 'text').execute();
      await comments.addUniqueConstraint('once', ['words']).execute();
      await db.connection().execute(async () => {
        const prepared = async () => {
          await db.deleteFrom('posts').where('id', '=', 0).execute();
          const { rows } = await sql`show session status like 'Com_stmt_reprepare'`.execute(db);
          return Number(rows[0].Value);
        };
        const { rows } = await sql`select version() like '%MariaDB%' as affected`.execute(db);
        const before = await prepared();
        await comments.renameTo('remarks').execute();
        const after = await prepared();
        await db.schema.alterTable('remarks').renameTo('comments').execute();
        expect(after > before || !rows[0].affected).toBe(true);
      });
    },
  );

  test('a refused change is not listed among what a failed migration leaves', async () => {
    const up = (its: Database) =>
      its.schema
        .alterTable('posts')
        .alterColumn('body', (it) => it.setDataType('integer'))
        .execute();
    const next = await start(app().url, [
      feature('blog', { migrations: { ...blogTables, next: { up } } })(),
    ]);
    expect(await next.fail('migrate')).toMatch(
      /"body" does not fit integer.*\nNothing of it was kept/,
    );
  });

  test.each(['with', 'without'])(
    'a mount renamed %s a record of its constraints can drop them',
    async (record) => {
      const change: Migration = {
        async up(its) {
          await its.schema.alterTable('posts').addUniqueConstraint('once', ['title']).execute();
          await its.schema.alterTable('posts').addIndex('by_stars').column('stars').execute();
          await its.schema.alterTable('posts').renameTo('articles').execute();
        },
        async down(its) {
          await its.schema.alterTable('articles').renameTo('posts').execute();
          await its.schema.alterTable('posts').dropIndex('by_stars').execute();
          for (const name of ['once', 'titled', 'posts_author_id_fkey']) {
            await its.schema.alterTable('posts').dropConstraint(name).execute();
          }
        },
      };
      const blog = feature('blog', { migrations: { ...blogTables, change } });
      const url = await freshDatabase(kind);
      const old = await start(url, [blog()]);
      await old.succeed('migrate');
      if (record === 'without' && kind.name === 'sqlite') {
        await sql`delete from maxiter_objects where kind = 'constraint'`.execute(old.db('blog'));
      }
      const renamed = await start(url, [blog({ as: 'news', tablePrefix: '' })]);
      await renamed.succeed('migrate', 'rename', 'blog', 'news');
      await renamed.succeed('migrate', 'rollback', '--steps', '1');
      const twins = [1, 2].map(() => ({ author_id: 7, title: '' }));
      await renamed.db('news').insertInto('posts').values(twins).execute();
      await renamed.succeed('migrate', 'fresh');
      expect(await tablesOf(renamed.db('news'))).toEqual(['articles', 'authors', 'comments']);
    },
  );
});

describe('a table that SQLite builds anew', () => {
  async function blog(...statements: string[]) {
    const app = await start('sqlite::memory:', [feature('blog', { migrations: blogTables })()]);
    await app.succeed('migrate');
    const db = app.db('blog');
    for (const statement of statements) await sql.raw(statement).execute(db);
    return db;
  }
  const setDefault = (db: Database, table: string, name: string) =>
    db.schema.alterTable(table).alterColumn(name, (column) => column.setDefault(1));

  test('keeps its triggers, without firing them', async () => {
    const db = await blog(
      'create table blog_log (id integer primary key, what)',
      ...['insert', 'update', 'delete'].map(
        (verb) =>
          `create trigger on_${verb} after ${verb} on blog_posts begin insert into blog_log (what) values ('${verb}'); end`,
      ),
    );
    await db.schema
      .alterTable('posts')
      .alterColumn('body', (it) => it.setDataType('real'))
      .execute();
    await db.updateTable('posts').set({ stars: 1 }).where('id', '=', 1).execute();
    expect(await rowsOf(db, 'log', 'what')).toEqual([{ what: 'update' }]);
  });

  test('keeps what a handwritten definition says, and values that do not suit it', async () => {
    const db = await blog(
      `CREATE TABLE blog_odd ( -- a comment, with (
        [id] TEXT COLLATE NOCASE CONSTRAINT "k" PRIMARY KEY ON CONFLICT REPLACE,
        short varchar(2) DEFAULT 'a,b' NOT NULL, /* , */ n, price decimal(4, 1),
        up REFERENCES blog_authors ON DELETE SET NULL NOT DEFERRABLE,
        CHECK (blog_odd.n <> 2) UNIQUE (short, n))`,
      'create unique index blog_big on blog_odd (abs(n)) where n > 5',
      `; insert into blog_odd (rowid, id, short, n, price) values (7, 'a', 'too long', 6, 1.25)`,
    );
    await setDefault(db, 'odd', 'n').execute();
    const { rows } = await sql`; select rowid, short, price * 100 as cents from blog_odd`.execute(
      db,
    );
    expect(rows).toEqual([{ rowid: 7, short: 'too long', cents: 125 }]);
    const insert = (values: object) =>
      outcome(db.insertInto('odd').values({ id: 'b', short: 'b', ...values }));
    expect([
      await insert({ n: 2 }),
      await insert({ n: 6 }),
      await insert({ up: 7 }),
      await insert({ id: 'A' }),
    ]).toEqual(['MX_VALUE_CHECK', 'MX_VALUE_TAKEN', 'MX_FOREIGN_KEY', 'done']);
    expect(await rowsOf(db, 'odd', 'id', 'n')).toEqual([{ id: 'A', n: 1 }]);
  });

  test('is refused inside atomic() only if rows may refer to it', async () => {
    const db = await blog();
    await db.atomic(async () => {
      expect(await outcome(setDefault(db, 'posts', 'stars'))).toBe('MX_DATABASE_UNSUPPORTED');
      await setDefault(db, 'comments', 'post_id').execute();
      await db.schema.alterTable('posts').addColumn('plain', 'text').execute();
    });
    await db
      .transaction()
      .execute((trx) => setDefault(trx as Database, 'comments', 'post_id').execute());
    expect(await rowsOf(db, 'comments')).toEqual([{ id: 1, post_id: 1 }]);
  });
});
