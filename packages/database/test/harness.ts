import { AsyncLocalStorage } from 'node:async_hooks';
import { Instance, type Mount, createApp, defineApp, defineModule } from '@maxiter/core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { Database, type Migration, database } from '../src/index.ts';

export type Loose = Record<string, Record<string, unknown>>;
type Kind = { create(): Promise<{ url: string; drop(): Promise<void> }> };
type Definition = Omit<Parameters<typeof defineModule>[0], 'name'>;
type Started = Awaited<ReturnType<typeof boot>>;

/** A module that imports the database. */
export function feature(name: string, definition: Definition = {}) {
  return defineModule({ ...definition, name, imports: [database, ...(definition.imports ?? [])] });
}

/** One migration that runs the statements in turn. */
export function creates(
  ...statements: ((db: Database) => { execute(): Promise<unknown> })[]
): Record<string, Migration> {
  async function up(db: Database) {
    for (const statement of statements) await statement(db).execute();
  }
  return { create: { up } };
}

async function boot(
  url: string | undefined,
  modules: Mount[],
  config = {},
  env = {},
  root?: string,
) {
  const logs: Record<string, unknown>[] = [];
  const printed = new AsyncLocalStorage<string[]>();
  const print = (text: string) => void printed.getStore()?.push(text);
  const app = await createApp(
    defineApp({ root, modules: [database({ config: { url, ...config } }), ...modules] }),
    {
      env: { DATABASE_URL: '', ...env },
      log: {
        level: 'warn',
        format: 'json',
        destination: { write: (line) => logs.push(JSON.parse(line)) },
      },
      output: { line: print, error: print },
    },
  );
  const expectExit =
    (wanted: number) =>
    async (...argv: string[]) => {
      const lines: string[] = [];
      const code = await printed.run(lines, () => app.run(argv));
      expect({ code, lines }).toEqual({ code: wanted, lines: code === wanted ? lines : [] });
      return lines.join('\n');
    };
  return {
    app,
    url,
    logs,
    succeed: expectExit(0),
    fail: expectExit(1),
    db: <Tables = Loose>(name: string) => app.resolve<unknown>(Database, name) as Database<Tables>,
    instance: (name: string) => app.resolve(Instance, name),
  };
}

/** An app that lasts for the running test. */
export async function start(...settings: Parameters<typeof boot>): Promise<Started> {
  const started = await boot(...settings);
  onTestFinished(() => started.app.close());
  return started;
}

/** The URL of an empty database that lasts for the running test. */
export async function freshDatabase(kind: Kind): Promise<string> {
  const { url, drop } = await kind.create();
  onTestFinished(drop);
  return url;
}

/** A migrated app that lasts for the enclosing suite. */
export function sharedApp(kind: Kind, modules: Mount[], config = {}): () => Started {
  let created: Awaited<ReturnType<Kind['create']>> | undefined;
  let started: Started | undefined;
  beforeAll(async () => {
    created = await kind.create();
    started = await boot(created.url, modules, config);
    await started.succeed('migrate');
  });
  afterAll(async () => {
    await started?.app.close();
    await created?.drop();
  });
  return () => started!;
}

/** The stored names of all tables and views but the history's. */
export async function tablesOf(db: Database<Loose>): Promise<string[]> {
  const names = (await db.introspection.getTables()).map(({ name }) => name);
  return names.filter((name) => !name.startsWith('maxiter_')).sort();
}
