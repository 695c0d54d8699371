import { type Context, action, controller, post } from '@maxiter/core';
import { databases } from '@maxiter/presets/databases';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Database, UniqueViolationError, columns } from '../src/index.ts';
import { type Loose, creates, feature, freshDatabase, sharedApp, start } from './harness.ts';

const migrations = creates((db) =>
  db.schema
    .createTable('notes')
    .$call(columns.id)
    .addColumn('text', 'text', (column) => column.unique()),
);

@controller()
class Ledger {
  constructor(private readonly db: Database<Loose>) {}

  @action()
  async write() {
    await this.db.insertInto('notes').values({ text: 'from a sub-request' }).execute();
  }
}
const ledger = feature('ledger', { migrations, controllers: { ledger: Ledger } });

@controller()
class Desk {
  constructor(private readonly db: Database<Loose>) {}

  @post('/keep')
  keep(_input: unknown, ctx: Context) {
    return this.db.atomic(async () => void (await ctx.call(ledger, 'ledger.write' as never)));
  }

  @post('/fail')
  fail(_input: unknown, ctx: Context) {
    return this.db.atomic(async () => {
      await ctx.call(ledger, 'ledger.write' as never);
      throw new Error('stop');
    });
  }
}
const desk = feature('desk', { imports: [ledger], controllers: { desk: Desk } });

const stop = () => Promise.reject(new Error('stop'));

describe.each(databases)('atomic on $title', (kind) => {
  const started = sharedApp(kind, [ledger(), desk()]);
  let db: Database<Loose>;
  beforeAll(() => void (db = started().db('ledger')));
  beforeEach(() => db.deleteFrom('notes').execute());

  const write = (text: string) => db.insertInto('notes').values({ text }).execute();
  const notes = async () =>
    (await db.selectFrom('notes').select('text').orderBy('text').execute()).map((row) => row.text);

  test('commits with a result, and rolls back on an error', async () => {
    expect(await db.atomic(() => write('kept').then(() => db.isTransaction))).toBe(true);
    await expect(db.atomic(() => write('lost').then(stop))).rejects.toThrow('stop');
    expect([await notes(), db.isTransaction]).toEqual([['kept'], false]);
  });

  test("a sub-request to another module joins the caller's transaction", async () => {
    const origin = await started().app.listen({ port: 0, host: '127.0.0.1' });
    expect((await fetch(`${origin}/fail`, { method: 'POST' })).status).toBe(500);
    expect(await notes()).toEqual([]);
    expect((await fetch(`${origin}/keep`, { method: 'POST' })).status).toBe(204);
    expect(await notes()).toEqual(['from a sub-request']);
  });

  test('unrelated work meanwhile neither sees it, nor waits to read, nor is undone with it', async () => {
    const [written, finish] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
    const failing = db.atomic(async () => {
      await write('lost');
      written.resolve();
      await finish.promise.then(stop);
    });
    await written.promise;
    expect(await notes()).toEqual([]);
    const unrelated = write('unrelated');
    finish.resolve();
    await expect(failing).rejects.toThrow('stop');
    await unrelated;
    expect(await notes()).toEqual(['unrelated']);
  });

  test('more transactions than connections each keep their own fate', async () => {
    const texts = Array.from({ length: 40 }, (_, n) => String(n + 10));
    await Promise.allSettled(
      texts.map((text, n) => db.atomic(() => write(text).then(n % 2 ? stop : undefined))),
    );
    expect(await notes()).toEqual(texts.filter((_, n) => n % 2 === 0));
  });

  test('nests by savepoint, also side by side', async () => {
    await db.atomic(() =>
      Promise.allSettled([
        db.atomic(() => write('a')),
        db.atomic(() => db.atomic(() => write('lost')).then(stop)),
        write('b'),
        db.atomic(() => write('c')),
      ]),
    );
    expect(await notes()).toEqual(['a', 'b', 'c']);
  });

  test('goes on after a failed query that had an atomic of its own', async () => {
    await db.atomic(async () => {
      await write('a');
      await expect(db.atomic(() => write('a'))).rejects.toBeInstanceOf(UniqueViolationError);
      await write('b');
    });
    expect(await notes()).toEqual(['a', 'b']);
  });

  test('never reports a commit that did not happen', async () => {
    const outcome = await db
      .atomic(() => write('a').then(() => write('a').catch(() => {})))
      .then(
        () => 'committed',
        (error) => error.code,
      );
    expect([outcome, await notes()]).toEqual(
      kind.name === 'postgres' ? ['MX_TRANSACTION_ABORTED', []] : ['committed', ['a']],
    );
  });

  test('hooks run in order after the outermost commit, and not for what was undone', async () => {
    const seen: unknown[] = [];
    await db.atomic(async () => {
      db.afterCommit(() => Promise.reject(new Error('hook failed')));
      await db.atomic(() => db.afterCommit(async () => seen.push(await notes())));
      await db.atomic(() => (db.afterCommit(() => seen.push('undone')), stop())).catch(() => {});
      db.afterCommit(() => seen.push(db.isTransaction));
      await write('a');
      seen.push('end');
    });
    await db.atomic(() => (db.afterCommit(() => seen.push('undone')), stop())).catch(() => {});
    db.afterCommit(() => seen.push('at once'));
    expect(seen).toEqual(['end', ['a'], false, 'at once']);
    expect(JSON.stringify(started().logs)).toContain('hook failed');
  });

  test('work that outlives its transaction is refused, unless it was started outside', async () => {
    const later = Promise.withResolvers<void>();
    const { stray, apart } = await db.atomic(() => ({
      stray: later.promise.then(() => write('stray')),
      apart: db.outsideAtomic(() => later.promise.then(() => write('apart'))),
    }));
    later.resolve();
    await expect(stray).rejects.toMatchObject({ code: 'MX_TRANSACTION_ENDED' });
    await apart;
    expect(await notes()).toEqual(['apart']);
  });

  test("Kysely's own transactions work and mix with atomic", async () => {
    const failing = db
      .transaction()
      .setIsolationLevel('serializable')
      .execute(async (trx) => {
        await write('lost');
        await db.atomic(() => trx.insertInto('notes').values({ text: 'lost too' }).execute());
        await stop();
      });
    await expect(failing).rejects.toThrow('stop');
    await db.atomic(() => db.transaction().execute(() => write('a')));

    const trx = await db.startTransaction().execute();
    await trx.insertInto('notes').values({ text: 'b' }).execute();
    const marked = await trx.savepoint('mark').execute();
    await marked.insertInto('notes').values({ text: 'lost' }).execute();
    await marked.rollbackToSavepoint('mark').execute();
    await trx.commit().execute();
    await db.connection().execute((one) => one.transaction().execute(() => write('c')));
    expect(await notes()).toEqual(['a', 'b', 'c']);
  });

  test('a wait that cannot end is an error, not a hang', async () => {
    const app = await start(await freshDatabase(kind), [ledger()], {
      poolSize: 1,
      busyTimeoutMs: 500,
    });
    await app.succeed('migrate');
    const own = app.db('ledger');
    const insert = () => own.insertInto('notes').values({ text: 'a' }).execute();
    await expect(own.atomic(() => own.outsideAtomic(insert))).rejects.toMatchObject({
      code: 'MX_DATABASE_BUSY',
    });
    await expect(insert()).resolves.toHaveLength(1);
  });

  test('two apps in one process take turns on one database', async () => {
    const other = (await start(started().url, [ledger()])).db('ledger');
    const add = (on: Database<Loose>, text: string) =>
      on.atomic(async () => {
        await on.insertInto('notes').values({ text }).execute();
        await new Promise(setImmediate);
      });
    await Promise.all([add(db, 'a'), add(other, 'b'), add(db, 'c'), add(other, 'd')]);
    expect(await notes()).toEqual(['a', 'b', 'c', 'd']);
  });
});
