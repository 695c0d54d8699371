import { columns, type Generated, type Migration } from '@maxiter/database';

export interface Tables {
  sessions: {
    id: string;
    user_id: string | null;
    credential_version: number;
    address: string;
    user_agent: string;
    created_at: Date;
    seen_at: Date;
    expires_at: Date;
  };
  session_values: { session_id: string; name: string; value: string };
  refresh_tokens: {
    id: string;
    hash: string;
    user_id: string;
    credential_version: number;
    scopes: string[];
    expires_at: Date;
  };
  api_tokens: {
    id: Generated<number>;
    hash: string;
    user_id: string;
    name: string;
    scopes: string[];
    quota: { limit: number; windowMs: number } | null;
    created_at: Date;
    used_at: Date | null;
    expires_at: Date | null;
  };
  rate_limits: { id: string; hits: number; resets_at_ms: number };
}

type Db = Parameters<Migration['up']>[0];

const index = (db: Db, table: string, column: string) =>
  db.schema.createIndex(`${table}_by_${column}`).on(table).column(column).execute();

const createSessions: Migration = {
  async up(db) {
    await db.schema
      .createTable('sessions')
      .addColumn('id', 'varchar(43)', (column) => column.primaryKey())
      .addColumn('user_id', 'varchar(255)')
      .addColumn('credential_version', 'integer', (column) => column.notNull())
      .addColumn('address', 'text', (column) => column.notNull())
      .addColumn('user_agent', 'text', (column) => column.notNull())
      .addColumn('created_at', 'timestamp', (column) => column.notNull())
      .addColumn('seen_at', 'timestamp', (column) => column.notNull())
      .addColumn('expires_at', 'timestamp', (column) => column.notNull())
      .execute();
    await index(db, 'sessions', 'user_id');
    await index(db, 'sessions', 'expires_at');
    await db.schema
      .createTable('session_values')
      .addColumn('session_id', 'varchar(43)', (column) =>
        column.notNull().references('sessions.id').onDelete('cascade'),
      )
      .addColumn('name', 'varchar(255)', (column) => column.notNull())
      .addColumn('value', 'text', (column) => column.notNull())
      .addPrimaryKeyConstraint('session_values_key', ['session_id', 'name'])
      .execute();
  },
  async down(db) {
    await db.schema.dropTable('session_values').execute();
    await db.schema.dropTable('sessions').execute();
  },
};

const createRefreshTokens: Migration = {
  async up(db) {
    await db.schema
      .createTable('refresh_tokens')
      .addColumn('id', 'varchar(43)', (column) => column.primaryKey())
      .addColumn('hash', 'varchar(43)', (column) => column.notNull())
      .addColumn('user_id', 'varchar(255)', (column) => column.notNull())
      .addColumn('credential_version', 'integer', (column) => column.notNull())
      .addColumn('scopes', 'json', (column) => column.notNull())
      .addColumn('expires_at', 'timestamp', (column) => column.notNull())
      .execute();
    await index(db, 'refresh_tokens', 'user_id');
    await index(db, 'refresh_tokens', 'expires_at');
  },
  down: (db) => db.schema.dropTable('refresh_tokens').execute(),
};

const createApiTokens: Migration = {
  async up(db) {
    await db.schema
      .createTable('api_tokens')
      .$call(columns.id)
      .addColumn('hash', 'varchar(43)', (column) => column.notNull().unique())
      .addColumn('user_id', 'varchar(255)', (column) => column.notNull())
      .addColumn('name', 'text', (column) => column.notNull())
      .addColumn('scopes', 'json', (column) => column.notNull())
      .addColumn('quota', 'json')
      .addColumn('created_at', 'timestamp', (column) => column.notNull())
      .addColumn('used_at', 'timestamp')
      .addColumn('expires_at', 'timestamp')
      .execute();
    await index(db, 'api_tokens', 'user_id');
  },
  down: (db) => db.schema.dropTable('api_tokens').execute(),
};

const createRateLimits: Migration = {
  async up(db) {
    await db.schema
      .createTable('rate_limits')
      .addColumn('id', 'varchar(43)', (column) => column.primaryKey())
      .addColumn('hits', 'integer', (column) => column.notNull())
      .addColumn('resets_at_ms', 'bigint', (column) => column.notNull())
      .execute();
    await index(db, 'rate_limits', 'resets_at_ms');
  },
  down: (db) => db.schema.dropTable('rate_limits').execute(),
};

export const migrations = {
  '0001_create_sessions': createSessions,
  '0002_create_refresh_tokens': createRefreshTokens,
  '0003_create_api_tokens': createApiTokens,
  '0004_create_rate_limits': createRateLimits,
};
