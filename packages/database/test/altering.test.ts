import { databases } from '@maxiter/presets/databases';
import { holds } from '@maxiter/presets/fuzz';
import { expect, test } from 'vitest';
import type { Database } from '../src/index.ts';
import {
  type Program,
  type Shape,
  type Step,
  VALUES,
  firstStep,
  programs,
  stepOf,
} from './altering-programs.ts';
import { feature, freshDatabase, start, tablesOf } from './harness.ts';

const FACTOR = Number(process.env.FUZZ_FACTOR || 1);
const SLOTS = 7;

type Failure = Error & { code?: string };

/** An app whose migrations are the steps that it is given, one by one. */
async function stepper(kind: (typeof databases)[number]) {
  let steps: Step[] = [];
  let thrown: Failure | undefined;
  const noting = (work: Promise<unknown>) =>
    work.catch((error) => Promise.reject((thrown = error)));
  const slot = (at: number) => ({
    up: (db: Database) =>
      steps[at] ? noting(steps[at].up(db)) : Promise.reject(new Error('Not yet')),
    down: (db: Database) => noting(steps[at]!.down(db)),
  });
  const migrations = Object.fromEntries([...Array(SLOTS).keys()].map((at) => [at, slot(at)]));
  const app = await start(await freshDatabase(kind), [feature('shop', { migrations })()]);
  async function run(...argv: string[]) {
    thrown = undefined;
    await app.app.run(['migrate', ...argv]);
    return thrown as Failure | undefined;
  }
  return {
    name: kind.name,
    db: app.db('shop'),
    begin: (first: Step) => ((steps = [first]), run('fresh')),
    async up(step: Step) {
      steps.push(step);
      const error = await run();
      if (error) steps.pop();
      return error;
    },
    async down() {
      const error = await run('rollback', '--steps', '1');
      steps.pop();
      return error;
    },
  };
}

/** The rows, and what becomes of writes that try each column's default and constraints. */
async function observe(db: Database, { table, columns }: Shape) {
  const recent = (value: unknown) =>
    value instanceof Date && Math.abs(Date.now() - value.getTime()) < 3_600_000 ? 'now' : value;
  const read = async (name = table, after = 0, key = 'id') => {
    const rows = await db
      .selectFrom(name)
      .selectAll()
      .where(key, '>', after)
      .orderBy(key)
      .execute();
    return rows.map((row) =>
      Object.entries(row).map(([column, value]) => [
        column,
        column === 'id' && after ? 'new' : recent(value),
      ]),
    );
  };
  async function attempt(write: { execute(): Promise<unknown> }, look: () => Promise<unknown>) {
    const undo = new Error('undo');
    let seen: unknown;
    const work = async () => {
      await write.execute();
      seen = await look();
      throw undo;
    };
    return db
      .atomic(work)
      .catch((error) =>
        error === undo ? seen : error.code?.startsWith('MX_') ? 'refused' : error,
      );
  }
  const fresh = Object.fromEntries(columns.map(({ name, type }) => [name, VALUES[type].at(-1)]));
  const insert = (values: object) =>
    attempt(db.insertInto(table).values({ ...fresh, ...values }), () => read(table, 50));
  const [first] = await db.selectFrom(table).selectAll().where('id', '=', 1).execute();
  const copy = ({ name, type }: Shape['columns'][number]) => {
    const value = first?.[name] ?? null;
    return [name, type === 'json' && value !== null ? JSON.stringify(value) : value];
  };

  const seen: Record<string, unknown> = { rows: await read(), tables: await tablesOf(db) };
  seen.twin = await insert(Object.fromEntries(columns.map(copy)));
  for (const column of columns) {
    const { name, type } = column;
    const odd = /integer|real|decimal/.test(type)
      ? [2, 77]
      : /text|char/.test(type)
        ? ['2', 'nobody']
        : [];
    for (const [at, value] of [undefined, null, copy(column)[1], ...odd].entries()) {
      seen[`${name} ${at}`] = await insert({ [name]: value });
    }
  }
  seen.cascade = await attempt(db.deleteFrom('owners').where('id', '=', 1), read);
  seen.notes = await attempt(db.deleteFrom(table).where('id', '=', 1), () =>
    read('notes', 0, 'item'),
  );
  return seen;
}

type App = Awaited<ReturnType<typeof stepper>>;

const same = (actual: unknown, wanted: unknown) => expect(actual).toEqual(wanted);

/** Runs a program and rolls it back. `story` collects its steps, for the report of a failure. */
async function play(apps: App[], { rows, columns, steps }: Program, story: string[]) {
  const reference = apps.findIndex(({ name }) => name === 'postgres');
  async function onAll<T>(work: (app: App) => Promise<T>, view = (result: T): unknown => result) {
    const results = await Promise.all(apps.map(work));
    for (const [at, { name }] of apps.entries()) {
      story.push(`on ${name}: ${results.filter((result) => result instanceof Error).join(' ')}`);
      same(view(results[at]!), view(results[reference]!));
      story.pop();
    }
    return results[reference]!;
  }
  const look = ({ after }: Step) => onAll(({ db }) => observe(db, after));
  // With several reasons to refuse, the databases may name different ones.
  const verdict = (error?: Failure) => (error?.code?.startsWith('MX_') ? 'refused' : error);

  const first = firstStep(rows, columns);
  story.push(first.label);
  same(await onAll((app) => app.begin(first)), undefined);
  const done = [{ step: first, seen: await look(first) }];
  for (const [number, seed] of steps.entries()) {
    const last = done.at(-1)!;
    const step = stepOf(last.step.after, seed, number);
    story.push(step.label);
    const errors = new Map(
      await Promise.all(apps.map(async (app) => [app, await app.up(step)] as const)),
    );
    // PostgreSQL alone can keep a check on a number that becomes text, if it has cast it before.
    if (
      !errors.get(apps[reference]!) &&
      /(?:_check|rule\d)" depends/.test(String(errors.get(apps[0]!)))
    )
      return;
    const refusal = await onAll(async (app) => errors.get(app), verdict);
    if (refusal) same(await look(last.step), last.seen);
    else done.push({ step, seen: await look(step) });
  }

  let exact = true;
  while (done.length > 1) {
    const { step } = done.pop()!;
    exact &&= step.exact;
    story.push(`undo ${step.label}`);
    const refusal = await onAll((app) => app.down(), verdict);
    if (refusal && !exact) return;
    same(refusal, undefined);
    const seen = await look(done.at(-1)!.step);
    if (exact) same(seen, done.at(-1)!.seen);
  }
}

test.runIf(databases.some(({ name }) => name === 'postgres'))(
  'generated changes and their rollbacks leave the table that they leave on PostgreSQL',
  { timeout: 120_000 * FACTOR },
  async () => {
    const apps = await Promise.all(databases.map(stepper));
    const check = (program: Program, story: string[] = []) =>
      play(apps, program, story).catch((cause) => {
        throw new Error(story.join('\n'), { cause });
      });
    await expect(holds(programs, check, 8)).resolves.toBeUndefined();
  },
);
