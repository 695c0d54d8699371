import { databases } from '@maxiter/presets/databases';
import { describe, expect, test } from 'vitest';
import { columns, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, start, tablesOf } from './harness.ts';

const LONG = 'an_index_with_a_name_that_fits_only_behind_a_short_prefix';

const comments = feature('comments', {
  migrations: creates((db) => db.schema.createTable('entries').$call(columns.id)),
});
const blog = feature('blog', {
  modules: [comments()],
  migrations: creates(
    (db) =>
      db.schema
        .createTable('posts')
        .$call(columns.id)
        .addColumn('slug', 'varchar(50)')
        .addUniqueConstraint('one_slug', ['slug'])
        .addCheckConstraint('named', sql`slug <> ''`),
    (db) =>
      db.schema
        .createTable('tags')
        .addColumn('post_id', 'integer')
        .addForeignKeyConstraint('of_post', ['post_id'], 'posts', ['id']),
    (db) => db.schema.createIndex(LONG).on('posts').columns(['slug', 'id']),
    (db) => db.schema.createView('slugs').as(db.selectFrom('posts').select('slug')),
  ),
});

describe.each(databases)('renaming a mount on $title', (kind) => {
  async function withOldPost(options: object = { as: 'newsletter' }) {
    const url = await freshDatabase(kind);
    const old = await start(url, [blog({ as: 'newsletter', ...options })]);
    await old.succeed('migrate');
    await old.db('newsletter').insertInto('posts').values({ slug: 'old' }).execute();
    await old.app.close();
    return url;
  }
  const old = [{ slug: 'old' }];

  test('is noticed at boot, and the offered command carries everything over', async () => {
    const url = await withOldPost();
    const app = await start(url, [blog({ as: 'mag' })]);
    expect(JSON.stringify(app.logs)).toContain('migrate rename newsletter mag');
    await app.succeed('migrate', 'rename', 'newsletter', 'mag');

    const db = app.db('mag');
    expect(await tablesOf(db)).toEqual([
      'mag_comments_entries',
      'mag_posts',
      'mag_slugs',
      'mag_tags',
    ]);
    expect(await db.selectFrom('slugs').selectAll().execute()).toEqual(old);
    expect(await app.succeed('migrate')).toBe('Nothing to migrate.');
    await expect(db.insertInto('tags').values({ post_id: 9 }).execute()).rejects.toThrow(
      /foreign key/i,
    );
    await expect(db.insertInto('posts').values({ slug: '' }).execute()).rejects.toThrow('named');
    await expect(db.insertInto('posts').values(old).execute()).rejects.toMatchObject({
      columns: ['slug'],
    });
    await db.schema.dropIndex(LONG).on('posts').execute();

    const reused = await start(url, [blog({ as: 'mag' }), blog({ as: 'newsletter' })]);
    expect(await reused.succeed('migrate')).toContain('Migrated newsletter:');
    await reused.succeed('migrate', 'fresh');
    expect(await db.selectFrom('posts').selectAll().execute()).toEqual([]);
  });

  test('can be made up for after migrate, but discards rows only by --force', async () => {
    const app = await start(await withOldPost(), [blog({ as: 'mag' })]);
    expect(await app.succeed('migrate')).toContain('migrate rename newsletter mag');
    expect(await app.succeed('migrate', 'status')).toContain('migrate rename newsletter mag');
    await app.db('mag').insertInto('posts').values({ slug: 'new' }).execute();
    expect(await app.fail('migrate', 'rename', 'newsletter', 'mag')).toContain('--force');
    await app.succeed('migrate', 'rename', 'newsletter', 'mag', '--force');
    expect(await app.db('mag').selectFrom('posts').select('slug').execute()).toEqual(old);
  });

  test('a changed prefix holds migrate back until the tables follow', async () => {
    const app = await start(await withOldPost({ tablePrefix: '' }), [blog({ as: 'newsletter' })]);
    expect(await app.fail('migrate')).toContain('migrate rename newsletter newsletter');
    await app.succeed('migrate', 'rename', 'newsletter', 'newsletter');
    expect(await app.db('newsletter').selectFrom('slugs').selectAll().execute()).toEqual(old);
    expect(await app.succeed('migrate')).toBe('Nothing to migrate.');
  });

  test('with the old prefix kept, only the history moves; mistakes change nothing', async () => {
    const app = await start(await withOldPost(), [
      blog({ as: 'mag', tablePrefix: 'newsletter_' }),
      comments(),
    ]);
    expect(await app.fail('migrate', 'rename', 'nobody', 'mag')).toContain(
      'no history of "nobody"',
    );
    expect(await app.fail('migrate', 'rename', 'newsletter', 'nobody')).toContain(
      'no instance "nobody"',
    );
    expect(await app.fail('migrate', 'rename', 'newsletter', 'comments')).toContain(
      'was the module "blog"',
    );
    expect(await app.succeed('migrate', 'rename', 'newsletter', 'mag')).not.toContain('Renamed');
    expect(await app.db('mag').selectFrom('posts').select('slug').execute()).toEqual(old);
  });
});
