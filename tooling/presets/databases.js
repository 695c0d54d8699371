import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const sqlite = {
  name: 'sqlite',
  title: 'sqlite',
  async create() {
    const folder = await mkdtemp(join(tmpdir(), 'maxiter-test-'));
    return {
      url: `sqlite:${join(folder, 'test.sqlite')}`,
      drop: () => rm(folder, { recursive: true, force: true }),
    };
  },
};

async function onPostgres(url, statement) {
  const { Client } = await import('pg');
  const client = new Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

async function onMysql(url, statement) {
  const { createConnection } = await import('mysql2/promise');
  const connection = await createConnection(url);
  await connection.query(statement).finally(() => connection.end());
}

function server(name, serverUrl, run, dropOptions = '') {
  if (!serverUrl) return [];
  async function create(options = '') {
    const database = `maxiter_test_${randomBytes(8).toString('hex')}`;
    await run(serverUrl, `create database ${database} ${options}`);
    const url = new URL(serverUrl);
    url.pathname = `/${database}`;
    return {
      url: url.href,
      drop: () => run(serverUrl, `drop database if exists ${database} ${dropOptions}`),
    };
  }
  return [{ name, title: name, create }];
}

function behindPgBouncer(direct, host) {
  if (!host) return [];
  async function create() {
    const { url, drop } = await direct.create();
    return { url: Object.assign(new URL(url), { host }).href, directUrl: url, drop };
  }
  return [{ name: 'postgres', title: 'pgbouncer', pooled: true, create }];
}

const postgres = server('postgres', process.env.TEST_POSTGRES_URL, onPostgres, 'with (force)');

/**
 * The databases that a suite runs on: SQLite, and each server whose TEST_*_URL is set.
 * `create()` makes an empty one for a test, which calls `drop()` when it has closed its app.
 * `name` is the dialect. A package with the `pooled` Vitest preset has PostgreSQL a second time,
 * behind PgBouncer, which `title` and `pooled` tell apart.
 *
 * @type {{ name: string, title: string, pooled?: boolean, create(options?: string): Promise<{ url: string, directUrl?: string, drop(): Promise<void> }> }[]}
 */
export const databases = [
  sqlite,
  ...postgres,
  ...behindPgBouncer(postgres[0], process.env.MAXITER_TEST_POOLER),
  ...server('mysql', process.env.TEST_MYSQL_URL, onMysql),
];
