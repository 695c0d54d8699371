import { inspect, isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { Model } from '../../src/index.ts';
import { stepOf } from './steps.ts';
import { COLUMN_TYPES, KINDS, diceOf, storable } from './values.ts';

const STEPS = 12;

function tableOf(dice, own, values) {
  const generated = dice.some(3, 7, (at) => {
    const kind = dice.pick([...KINDS, 'integer', 'decimal', 'text']);
    const column = {
      name: `c${at}`,
      kind,
      type: dice.pick(COLUMN_TYPES[kind]),
      required: dice.chance(20),
    };
    const hasDefault = /boolean|integer|decimal|text/.test(kind) && dice.chance(25);
    const fallback = hasDefault
      ? { boolean: true, integer: 7, decimal: '2.00', text: "it's" }[kind]
      : undefined;
    return { ...column, fallback };
  });
  const rows = dice.some(dice.chance(95) ? 3 : 0, 6, (at) => ({
    id: at + 1,
    [own.name]: values(at),
    ...Object.fromEntries(generated.map((column) => [column.name, storable(dice, column)])),
  }));
  return {
    columns: [{ name: 'id', kind: 'integer', type: 'integer', required: true }, own, ...generated],
    rows,
  };
}

/** Two filled tables, and steps to run on them. */
export const programs = fc.noBias(fc.gen()).map((gen) => {
  const dice = diceOf(gen);
  const tables = {
    items: tableOf(
      dice,
      { name: 'code', kind: 'text', type: 'varchar(20)' },
      (at) => ['a', 'A', null, 'b', 'a ', null][at],
    ),
    parts: tableOf(dice, { name: 'item_id', kind: 'integer', type: 'integer' }, () =>
      dice.pick([1, 1, 2, 3, 9, null]),
    ),
  };
  return { tables, steps: Array.from({ length: STEPS }, () => stepOf(dice, tables)) };
});

async function create(db, name, { columns, rows }) {
  let table = db.schema.createTable(name);
  for (const { name: column, type, required, fallback } of columns) {
    table = table.addColumn(column, type, (it) => {
      if (column === 'id') return it.primaryKey();
      if (column === 'code') return it.unique();
      if (required) it = it.notNull();
      return fallback === undefined ? it : it.defaultTo(fallback);
    });
  }
  await db.schema.dropTable(name).ifExists().execute();
  await table.execute();
  await db.insertInto(name).values(rows).execute();
}

class Items extends Model {}

/** Negative zero equals zero, and of a write's result only the count is portable. */
function plain(value) {
  if (value === 0) return 0;
  if (Array.isArray(value)) return value.map(plain);
  if (
    typeof value !== 'object' ||
    value === null ||
    value instanceof Date ||
    Buffer.isBuffer(value)
  )
    return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, part]) =>
      key === 'insertId' || key === 'numChangedRows' ? [] : [[key, plain(part)]],
    ),
  );
}

async function outcomeOf(db, step) {
  let outcome;
  try {
    outcome = {
      value: plain(
        await (step.query
          ? step.query(db).execute()
          : step.call(new Items(db, { table: 'items' }), db)),
      ),
    };
  } catch (error) {
    outcome = {
      code: error.code ?? (error.status === 404 ? 'MX_404' : undefined),
      message: `${error.message} ${error.cause?.message ?? ''}`,
    };
  }
  if (!step.writes) return outcome;
  const read = (name) => db.selectFrom(name).selectAll().orderBy('id').execute();
  return { ...outcome, tables: plain(await Promise.all([read('items'), read('parts')])) };
}

function verdictOn(step, reference, outcome) {
  const refusals = [reference, outcome].filter((it) => 'message' in it);
  if (refusals.some(({ code }) => !code?.startsWith('MX_'))) return 'differs';
  if (
    ['MX_DATABASE_UNSUPPORTED', 'MX_MODEL'].includes(outcome.code) &&
    reference.code !== outcome.code
  )
    return 'unsupported';
  // Whether a row that fails is looked at before a condition rules it out is up to each planner.
  if (refusals.length === 1)
    return step.mayFail && refusals[0].code === 'MX_DATABASE_VALUE' ? 'spared' : 'differs';
  if (!isDeepStrictEqual(outcome.tables, reference.tables)) return 'differs';
  // Of several faults in one write, each database may find another first.
  if (refusals.length === 2)
    return outcome.code === reference.code || step.writes || step.mayFail ? 'refused' : 'differs';
  return isDeepStrictEqual(outcome.value, reference.value) ? 'equal' : 'differs';
}

/** The first place at which two values differ. */
function difference(a, b, path = '') {
  if (a?.constructor === b?.constructor && (Array.isArray(a) || a?.constructor === Object)) {
    const key = Object.keys({ ...a, ...b }).find((it) => !isDeepStrictEqual(a[it], b[it]));
    if (key !== undefined && key in a && key in b && a.length === b.length)
      return difference(a[key], b[key], `${path}.${key}`);
  }
  return `${path}: ${show(a)} against ${show(b)}`;
}

const show = (value) =>
  inspect(value, { depth: 6, breakLength: Infinity, compact: true, maxStringLength: 160 });

function account(db, { tables }, step, reference, outcome) {
  const compiled = (step.query ?? step.shown)?.(db).compile();
  const columns = Object.entries(tables).map(
    ([name, table]) =>
      `${name}(${table.columns
        .slice(2)
        .map(({ name: column, type }) => `${column} ${type}`)
        .join(', ')})`,
  );
  const brief = (it) => (it.code || it.message ? { code: it.code, message: it.message } : it);
  return [
    columns.join(' '),
    compiled ? `${compiled.sql.replaceAll('"', '')} ${show(compiled.parameters)}` : show(step.args),
    difference(brief(reference), brief(outcome)),
    outcome.message ?? reference.message ?? '',
  ].join('\n');
}

/** Runs a program on each database, and tells `note` how each step compares with PostgreSQL's. */
export async function compare(program, { postgres, ...others }, note) {
  let rivals = Object.entries(others);
  const everywhere = (work) => Promise.all([postgres, ...rivals.map(([, db]) => db)].map(work));
  await everywhere(async (db) => {
    for (const [name, table] of Object.entries(program.tables)) await create(db, name, table);
  });
  for (const step of program.steps) {
    const [reference, ...outcomes] = await everywhere((db) => outcomeOf(db, step));
    rivals = rivals.filter(([name], at) => {
      const outcome = outcomes[at];
      note(verdictOn(step, reference, outcome), name, step, () =>
        account(postgres, program, step, reference, outcome),
      );
      // Once its tables differ, the further steps prove nothing.
      return isDeepStrictEqual(outcome.tables, reference.tables);
    });
  }
}
