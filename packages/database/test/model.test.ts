import {
  BadRequestError,
  MaxiterError,
  NotFoundError,
  controller,
  get,
  injectable,
  post,
  view,
} from '@maxiter/core';
import { databases } from '@maxiter/presets/databases';
import * as fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Database, Model, UniqueViolationError, columns, sql } from '../src/index.ts';
import { creates, feature, sharedApp } from './harness.ts';
import { Authors, Posts, type Tables, Tasks } from './models.ts';

const Listing = z.object({ page: z.number().optional(), after: z.string().optional() });
const Signup = z.object({ email: z.string() });

@controller()
class Pages {
  constructor(private readonly authors: Authors) {}

  @get('/numbered', { input: Listing })
  async numbered({ page }: z.infer<typeof Listing>) {
    return view('list', { list: await this.authors.paginate({ page, size: 1 }) });
  }

  @get('/endless', { input: Listing })
  async endless({ after }: z.infer<typeof Listing>) {
    return view('list', { list: await this.authors.cursorPaginate({ after, size: 8 }) });
  }

  @post('/authors', { input: Signup })
  create(signup: z.infer<typeof Signup>) {
    return this.authors.create({ ...signup, password: 'secret' });
  }
}

const shop = feature('shop', {
  root: new URL('fixtures/', import.meta.url),
  controllers: { pages: Pages },
  models: [Authors, Posts, Tasks],
  migrations: creates(
    (db) =>
      db.schema
        .createTable('authors')
        .$call(columns.id)
        .addColumn('email', 'text', (column) => column.notNull().unique())
        .addColumn('password', 'text'),
    (db) =>
      db.schema
        .createTable('posts')
        .$call(columns.id)
        .addColumn('author_id', 'integer', (column) => column.references('authors.id'))
        .addColumn('title', 'text', (column) => column.notNull())
        .addColumn('pinned', 'boolean', (column) => column.notNull().defaultTo(false))
        .$call(columns.timestamps)
        .$call(columns.softDelete),
    (db) =>
      db.schema
        .createTable('tasks')
        .$call(columns.uuid)
        .$call(columns.tenant)
        .addColumn('title', 'varchar(99)'),
    (db) => db.schema.createIndex('one_title').unique().on('tasks').columns(['tenant_id', 'title']),
  ),
});

describe.each(databases)('models on $title', (kind) => {
  // Every query counts as slow, which lets the log count them.
  const started = sharedApp(kind, [shop()], { slowQueryMs: 0 });
  let db: Database<Tables>;
  let [authors, posts, tasks] = [] as unknown as [Authors, Posts, Tasks];
  let origin: string;
  beforeAll(async () => {
    db = started().db('shop');
    const instance = started().instance('shop');
    [authors, posts, tasks] = [
      instance.resolve(Authors),
      instance.resolve(Posts),
      instance.resolve(Tasks),
    ];
    origin = await started().app.listen({ port: 0, host: '127.0.0.1' });
  });
  beforeEach(async () => {
    for (const table of ['posts', 'authors', 'tasks'] as const)
      await db.deleteFrom(table).execute();
  });

  const addAuthors = (count: number) =>
    db
      .insertInto('authors')
      .values(Array.from({ length: count }, (_, n) => ({ email: `${n}@example.com` })))
      .execute();
  const as = <T>(tenant: string, work: () => Promise<T>) =>
    started()
      .instance('shop')
      .run((ctx) => {
        ctx.tenant = tenant;
        return work();
      });

  test('create returns the whole row, which find finds', async () => {
    const created = await posts.create({ title: 'Hello' });
    expect(created).toEqual({
      id: expect.any(Number),
      author_id: null,
      title: 'Hello',
      shout: 'HELLO',
      pinned: false,
      created_at: expect.any(Date),
      updated_at: created.created_at,
      deleted_at: null,
    });
    expect(await posts.find(created.id)).toEqual(created);
    expect(await posts.find(2 ** 40)).toBeUndefined();
    await expect(posts.findOrFail(1.5)).rejects.toBeInstanceOf(NotFoundError);
  });

  test('update returns the row and moves updated_at only', async () => {
    const old = new Date(0);
    const { id } = await posts.create({ title: 'a', created_at: old });
    expect(await posts.update(id, { title: undefined })).toMatchObject({ updated_at: old });
    const updated = await posts.update(id, { title: 'b', pinned: true });
    expect(updated).toMatchObject({ shout: 'B', pinned: true, created_at: old });
    expect(updated.updated_at > old).toBe(true);
    await expect(posts.update(id + 1, { title: 'c' })).rejects.toBeInstanceOf(NotFoundError);
  });

  test('filters by values, lists, null and expressions, and never by undefined', async () => {
    for (const title of ['a', 'b', 'c']) await posts.create({ title });
    expect(await posts.count()).toBe(3);
    expect(await posts.count({ title: ['a', 'c'], author_id: null })).toBe(2);
    expect(await posts.count({ title: [] })).toBe(0);
    expect(await posts.findBy((eb) => eb('title', '>', 'a'))).toMatchObject({ title: 'b' });
    expect(await posts.list({ orderBy: { title: 'desc' }, limit: 1 })).toMatchObject([
      { title: 'c' },
    ]);
    await expect(posts.findBy({ title: undefined })).rejects.toThrow('"posts.title" is undefined');
  });

  test('a soft-deleted row is out of sight until it is restored', async () => {
    const { id } = await posts.create({ title: 'a', pinned: true });
    expect([await posts.delete(id), await posts.delete(id)]).toEqual([true, false]);
    expect([await posts.find(id), await posts.count(), await posts.pinned()]).toEqual([
      undefined,
      0,
      [],
    ]);
    await expect(posts.update(id, { title: 'b' })).rejects.toBeInstanceOf(NotFoundError);
    expect(await posts.list({ deleted: 'only' })).toMatchObject([{ deleted_at: expect.any(Date) }]);
    expect([await posts.restore(id), await posts.restore(id)]).toEqual([true, false]);
    expect(await posts.pinned()).toMatchObject([{ shout: 'A' }]);
    expect([await posts.purge(id), await posts.list({ deleted: 'include' })]).toEqual([true, []]);
  });

  test('a hidden field can be read but is not sent, and a duplicate is a 422 on its field', async () => {
    const signUp = () =>
      fetch(`${origin}/authors`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ email: 'ada@example.com' }),
      });
    expect(await (await signUp()).json()).toEqual({
      id: expect.any(Number),
      email: 'ada@example.com',
    });
    expect((await authors.findBy({ email: 'ada@example.com' }))?.password).toBe('secret');
    const again = await signUp();
    expect([again.status, await again.json()]).toMatchObject([
      422,
      { errors: { email: ['Already taken'] } },
    ]);
  });

  test('a unique violation names its table and columns, on an update too', async () => {
    const first = await authors.create({ email: 'a' });
    const second = await authors.create({ email: 'b' });
    const error = await authors.update(second.id, { email: 'a' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({ table: 'authors', columns: ['email'] });
    await expect(authors.create({ id: first.id, email: 'c' })).rejects.toMatchObject({
      columns: ['id'],
    });
  });

  test('pages are numbered, capped and forgiving', async () => {
    expect(await authors.paginate()).toEqual({ items: [], page: 1, size: 20, total: 0, pages: 1 });
    await addAuthors(120);
    expect(await authors.paginate({ page: 2, size: 1e9 })).toMatchObject({
      size: 100,
      total: 120,
      pages: 2,
      items: { length: 20 },
    });
    expect(await authors.paginate({ page: -3, size: Number.NaN })).toMatchObject({
      page: 1,
      size: 20,
      pages: 6,
    });
    expect(await authors.paginate({ page: 1e300 })).toMatchObject({ items: [], total: 120 });
  });

  test('cursors visit each row once, in any order, with ties and nulls', async () => {
    const [ada, bob] = [await authors.create({ email: 'a' }), await authors.create({ email: 'b' })];
    const rows = Array.from({ length: 13 }, (_, n) => ({
      title: 'aäB'[n % 3]!,
      pinned: n % 2 === 0,
      created_at: new Date(n % 4),
      author_id: [null, ada.id, bob.id, null, bob.id][n % 5],
    }));
    await db.insertInto('posts').values(rows).execute();
    const column = fc.constantFrom('title', 'pinned', 'created_at', 'author_id', 'id');
    const orders = fc.dictionary(column, fc.constantFrom('asc', 'desc'));
    const walk = fc.asyncProperty(
      orders,
      fc.integer({ min: 1, max: 14 }),
      async (orderBy, size) => {
        const seen = [];
        let after: string | null = null;
        do {
          const page = await posts.cursorPaginate({ orderBy, size, after });
          seen.push(...page.items);
          after = page.next;
        } while (after);
        expect(seen).toEqual(await posts.list({ orderBy }));
      },
    );
    await fc.assert(walk, { seed: 4, numRuns: 25 });
  });

  test('a cursor of another order, or none at all, is a 400', async () => {
    await addAuthors(2);
    const { next } = await authors.cursorPaginate({ size: 1 });
    for (const after of [next, 'nonsense', next!.slice(0, -3)]) {
      await expect(
        authors.cursorPaginate({ after, orderBy: { email: 'asc' } }),
      ).rejects.toBeInstanceOf(BadRequestError);
    }
    const edited = Buffer.from('["id,asc","1-lamp"]').toString('base64url');
    await expect(authors.cursorPaginate({ after: edited })).rejects.toBeInstanceOf(BadRequestError);
  });

  test.runIf(kind.name !== 'sqlite')(
    'a cursor keeps the microseconds of a table that another program made',
    async () => {
      const type = kind.name === 'postgres' ? 'timestamptz' : 'datetime(6)';
      await sql`create table ${sql.table('events')} (id integer primary key, at ${sql.raw(type)})`.execute(
        db,
      );
      const script = `insert into shop_events values (1, '2026-03-08 10:00:00.123900'),
      (2, '2026-03-08 10:00:00.123100'), (3, '2026-03-08 10:00:00.123500')`;
      await sql.raw(script).execute(db);
      class Events extends Model {}
      const events = new Events(db, { table: 'events' });
      for (const orderBy of [{ at: 'asc' }, { at: 'desc' }]) {
        const seen = [];
        for (let after; after !== null && seen.length < 9;) {
          const page = await events.cursorPaginate({ orderBy, size: 1, after });
          seen.push(...page.items.map(({ id }) => id));
          after = page.next;
        }
        expect(seen).toEqual(orderBy.at === 'asc' ? [2, 3, 1] : [1, 3, 2]);
      }
    },
  );

  test('the view helper links pages and keeps the query', async () => {
    await addAuthors(12);
    const links = async (path: string) => {
      const page = await (await fetch(origin + path)).text();
      return [...page.matchAll(/<a [^>]*href="(.*?)">(.*?)</g)].map(([, href, text]) => ({
        href,
        text,
      }));
    };
    const numbered = await links('/numbered?q=%22%3E&page=6');
    expect(numbered.map(({ text }) => text).join(' ')).toBe('Previous 1 4 5 6 7 8 12 Next');
    expect(numbered.at(-1)?.href).toBe('?q=%22%3E&amp;page=7');
    const [next] = await links('/endless');
    expect(await links(`/endless${next?.href}`)).toEqual([{ href: '?', text: 'First' }]);
  });

  test('related rows of a list take one query', async () => {
    const [ada, bob] = [
      await authors.create({ email: 'ada', password: 'x' }),
      await authors.create({ email: 'bob' }),
    ];
    for (const title of ['a', 'b']) await posts.create({ title, author_id: ada.id });
    await posts.create({ title: 'anonymous' });
    await posts.delete((await posts.create({ title: 'gone', author_id: bob.id })).id);
    const all = await posts.list();

    const before = started().logs.length;
    const written = await posts.attachMany([ada, bob], {
      as: 'posts',
      on: 'author_id',
      orderBy: { title: 'desc' },
    });
    const signed = await authors.attachOne(all, { as: 'author', from: 'author_id' });
    expect(await authors.attachOne(all.slice(2), { as: 'author', from: 'author_id' })).toHaveLength(
      1,
    );
    expect(started().logs.length - before).toBe(2);

    expect(written.map((author) => author.posts.map(({ shout }) => shout))).toEqual([
      ['B', 'A'],
      [],
    ]);
    expect(signed.map(({ author }) => author?.email ?? author)).toEqual(['ada', 'ada', null]);
    expect(written[0]?.password).toBe('x');
    expect(JSON.stringify([written, signed])).not.toContain('password');
  });

  test("a tenant's model sees, fills and changes only that tenant's rows", async () => {
    const { id, tenant_id } = await as('acme', () =>
      tasks.create({ title: 'a', tenant_id: 'other' }),
    );
    expect(tenant_id).toBe('acme');
    await as('other', async () => {
      await tasks.create({ title: 'a' });
      expect([await tasks.find(id), await tasks.delete(id), await tasks.find('no-uuid')]).toEqual([
        undefined,
        false,
        undefined,
      ]);
      expect(await tasks.count(() => sql`1 = 1 or 1 = 1`)).toBe(1);
      expect(await tasks.list({ where: { tenant_id: 'acme' } })).toEqual([]);
      await expect(tasks.update(id, { title: 'b' })).rejects.toBeInstanceOf(NotFoundError);
      const duplicate = await tasks.create({ title: 'a' }).catch((error) => error);
      expect(duplicate.errors).toEqual({ title: ['Already taken'] });
    });
    const moved = await as('acme', () => tasks.update(id, { title: 'b', tenant_id: 'other' }));
    expect(moved).toEqual({ id, title: 'b', tenant_id: 'acme' });
  });

  test("a tenant's model refuses to run without a tenant", async () => {
    const id = crypto.randomUUID();
    for (const attempt of [
      () => tasks.find(id),
      () => tasks.count(),
      () => tasks.create({ title: 'a' }),
      () => tasks.update(id, { title: 'a' }),
      () => tasks.delete(id),
      () => tasks.paginate(),
      () => tasks.attachMany([], { as: 'tasks', on: 'title' }),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ code: 'MX_TENANT_MISSING' });
    }
  });

  test('a model without options says what it lacks', () => {
    @injectable()
    class Bare extends Model<Tables, 'posts'> {}
    expect(() => Reflect.construct(Bare, [db])).toThrow(MaxiterError);
  });
});
