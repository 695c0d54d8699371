import { inspect } from 'node:util';
import { databases } from '@maxiter/presets/databases';
import { fuzz, unlessRefused } from '@maxiter/presets/fuzz';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDatabaseUrl } from '../src/database-url.ts';
import { takeTls } from '../src/drivers/tls-options.ts';
import { UrlOptions } from '../src/drivers/url-options.ts';
import { type Database, columns, sql } from '../src/index.ts';
import { creates, feature, freshDatabase, sharedApp, start } from './harness.ts';

const notes = feature('notes', {
  migrations: creates((db) =>
    db.schema
      .createTable('notes')
      .$call(columns.id)
      .addColumn('text', 'text')
      .addColumn('price', 'decimal(10, 2)')
      .addColumn('data', 'json')
      .addColumn('at', 'timestamp'),
  ),
});

const CHANGING_VALUES = {
  postgres: ['binary=true', 'types=x', 'client_encoding=latin1', 'TimeZone=Asia/Tokyo'],
  mysql: [
    'timezone=%2B09:00',
    'dateStrings=false',
    'decimalNumbers=true',
    'charset=latin1',
    'namedPlaceholders=true',
    'rowsAsArray=true',
    'nestTables=true',
    'typeCast=false',
    'jsonStrings=true',
    'bigNumberStrings=true',
    'resetOnRelease=true',
    'flags=FOUND_ROWS',
  ],
};

const direct = databases.filter(({ name, pooled }) => name !== 'sqlite' && !pooled);

describe.each(direct)('options in a URL of $title', (kind) => {
  const shared = sharedApp(kind, [notes()]);
  const boot = (query: string) => start(`${shared().url}?${query}`, [notes()]);

  test('those that mean nothing here are named once, without their values', async () => {
    const { db, logs } = await boot('connection_limit=5&pool_timeout=9&colour=hunter2&hunter2');
    await Promise.all([1, 2, 3].map(() => sql`select 1`.execute(db('app'))));
    expect(logs).toHaveLength(1);
    expect(JSON.stringify(logs)).toMatch(/connection_limit.*poolSize.*busyTimeoutMs.*colour/);
    expect(JSON.stringify(logs)).not.toContain('hunter2');
  });

  test('those that ask for what holds anyway pass in silence', async () => {
    const name = new URL(shared().url!).pathname.slice(1);
    expect((await boot(`schema=public&charset=utf8mb4&dbname=${name}`)).logs).toEqual([]);
  });

  test.each([
    'dbname=hunter2',
    'User=hunter2',
    'PASSWORD=hunter2',
    'service=hunter2',
    'schema=hunter2',
    'currentSchema=hunter2',
    'search_path=hunter2,public',
    'readOnly=true',
    'role=hunter2',
    'target_session_attrs=standby',
  ])('%s is refused', async (query) => {
    const error = await boot(query).catch((reason) => reason);
    expect(error).toMatchObject({
      code: 'MX_DATABASE_URL',
      message: expect.stringContaining(`"${query.split('=')[0]}"`),
    });
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  });

  test.each(CHANGING_VALUES[kind.name])('%s changes no value, and is warned of', async (query) => {
    const row = {
      text: 'Zoë 🙂',
      price: '2.50',
      data: { a: 1 },
      at: new Date('2026-03-08T10:00Z'),
    };
    const roundTrip = async (db: Database) => {
      await db.deleteFrom('notes').execute();
      await db
        .insertInto('notes')
        .values({ id: 1, ...row })
        .execute();
      return db.selectFrom('notes').selectAll().execute();
    };
    const { db, logs } = await boot(query);
    expect(await roundTrip(db('notes'))).toEqual(await roundTrip(shared().db('notes')));
    expect(JSON.stringify(logs)).toContain(query.split('=')[0]);
  });

  describe.runIf(kind.name === 'postgres')('that pg acts on', () => {
    test('reach the server', async () => {
      const { db, logs } = await boot('application_name=my+shop%2B&statement_timeout=9000');
      const { rows } = await sql`select current_setting('application_name') as name,
        current_setting('statement_timeout') as timeout`.execute(db('app'));
      expect([rows, logs]).toEqual([[{ name: 'my shop+', timeout: '9s' }], []]);
      await expect(boot('statement_timeout=30s')).rejects.toThrow('in milliseconds');
    });

    test('choose a schema, as the refusal of ?schema advises', async () => {
      const url = await freshDatabase(kind);
      const db = (await start(url, [])).db('app');
      await sql`create schema shop`.execute(db);
      const { message } = await start(`${url}?schema=shop`, []).catch((error) => error);
      const advice = /options=\S+/.exec(message)![0].replace('<schema>', 'shop');
      await (await start(`${url}?schema=shop&${advice}`, [notes()])).succeed('migrate');
      expect((await sql`select * from shop.notes_notes`.execute(db)).rows).toEqual([]);
    });
  });

  test.runIf(kind.name === 'mysql')('those that mysql2 acts on reach it', async () => {
    const { db, logs } = await boot('compress=true');
    const { rows } = await sql`show session status like 'Compression'`.execute(db('app'));
    expect([rows, logs]).toEqual([[{ Variable_name: 'Compression', Value: 'ON' }], []]);
  });
});

describe('a demand for verified TLS', () => {
  const demand = fc.constantFrom('sslaccept=strict', 'TLS=true', 'Ssl-Mode=VERIFY_IDENTITY');
  const other = fc
    .tuple(
      fc.constantFrom(
        'ssl',
        'sslmode',
        'ssl-mode',
        'useSSL',
        'rejectUnauthorized',
        'uselibpqcompat',
        'x',
      ),
      fc.constantFrom(
        '',
        'true',
        'false',
        'prefer',
        'require',
        'no-verify',
        '{}',
        '{',
        'constructor',
      ),
    )
    .map((pair) => pair.join('='));
  const others = fc.array(other, { maxLength: 2 });
  const parts = fc.tuple(fc.constantFrom('postgres', 'mysql'), others, demand, others);

  fuzz('is met or refused, whatever stands beside it', parts, ([scheme, ...options]) => {
    const url = parseDatabaseUrl(
      `${scheme}://host/db?${options.flat().join('&')}`,
      '/',
      'database',
    );
    const tls = unlessRefused(
      ({ code }) => code === 'MX_DATABASE_URL',
      () => takeTls(new UrlOptions({ url, instance: 'database' })) ?? 'not asked for',
    );
    expect(tls ?? { optional: false, check: 'full' }).toMatchObject({
      optional: false,
      check: 'full',
    });
  });
});
