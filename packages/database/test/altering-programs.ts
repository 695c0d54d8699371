import * as fc from 'fast-check';
import { type Database, columns, sql } from '../src/index.ts';

const UUID = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a1';
const at = (text: string) => new Date(`${text}Z`);

/** For each type, the values of rows and defaults. The last is kept for new rows. */
export const VALUES = {
  boolean: [true, false, true, false],
  integer: [1, 0, 2, 1234567, 2n ** 60n + 1n, 3],
  real: [1, 0, 2.5, -0.125, 1234567.75, 3],
  'decimal(10, 2)': ['1.00', '0.00', '2.50', '-0.25', '1234567.00', '3.00'],
  'decimal(4, 1)': ['1.0', '0.0', '2.5', '999.9', '3.0'],
  text: [
    '1',
    '0',
    '2.5',
    "it's \\ é😀?",
    '2026-03-08',
    '2026-03-08T10:30:00.250Z',
    `${UUID}1`,
    '3',
  ],
  'varchar(5)': ['1', '0', '2', 'true', 'a😀', 'ab   ', '3'].map((text) => text.slice(0, 5)),
  'varchar(40)': ['1', '0', '2', 'abcde  ', '[1, 2]', '2026-03-09', `${UUID}2`, '3'],
  timestamp: [
    '2026-03-08T00:00',
    '1999-12-31T00:00',
    '2040-01-02T10:30:00.250',
    '2001-01-01T00:00',
  ].map(at),
  date: ['2026-03-08', '1999-12-31', '2040-01-02', '2001-01-01'],
  json: ['1', '[1, 2]', '{"a": "é"}', '"x"', '3'],
  uuid: [1, 2, 3, 4].map((last) => UUID + last),
  blob: ['1', '0', 'é', '3'].map((text) => Buffer.from(text)),
};
type Type = keyof typeof VALUES;
const TYPES = Object.keys(VALUES) as Type[];

/** What the generator believes of the table, so that most of its changes make sense. */
export interface Shape {
  table: string;
  columns: {
    name: string;
    type: Type;
    notNull?: boolean;
    fallback?: unknown;
    /** It may have a foreign key to text, or MySQL's index of one, which `json` and `uuid` treat unalike. */
    wasCode?: boolean;
  }[];
  /** The changes that drop and add a named constraint or index. */
  rules: { on: string[]; drop: Action; add: Action }[];
}
type Column = Shape['columns'][number];
type Action = (db: Database, shape: Shape) => { execute(): Promise<unknown> };

export interface Step {
  label: string;
  up(db: Database): Promise<unknown>;
  down(db: Database): Promise<unknown>;
  after: Shape;
  /** Whether `down` gives back every value and rule. */
  exact: boolean;
}

/** Each list of numbers makes the choices for one column or one step. */
export interface Program {
  rows: number;
  columns: number[][];
  steps: number[][];
}

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 24, maxLength: 24 });
export const programs = fc.record({
  rows: fc.noBias(fc.constantFrom(0, 1, 2, 2, 3)),
  columns: fc.array(choices, { minLength: 2, maxLength: 3 }),
  steps: fc.array(choices, { minLength: 2, maxLength: 5 }),
});

function chooser(numbers: number[]) {
  let next = 0;
  const pick = <T>(list: readonly T[]) => list[numbers[next++ % numbers.length]! % list.length]!;
  return { pick, oneIn: (odds: number) => pick([...Array(odds).keys()]) === 1 };
}
type Chooser = ReturnType<typeof chooser>;

const NOW = sql`current_timestamp`;
const isText = (type: Type) => /text|char/.test(type);
const isNumber = (type: Type) => /integer|real|decimal/.test(type);
const targetOf = (type: Type) => (type === 'integer' ? 'id' : type === 'varchar(5)' ? 'code' : '');

function checkOf({ name, type }: Column) {
  if (isNumber(type)) return sql`${sql.ref(name)} <> 2`;
  return isText(type) ? sql`${sql.ref(name)} <> '2'` : undefined;
}

function fallbackOf(type: Type, { pick, oneIn }: Chooser): unknown {
  if (type === 'timestamp' && oneIn(2)) return NOW;
  return pick<unknown>(VALUES[type].slice(0, -1));
}

function define({ notNull, fallback }: Column) {
  return (builder) => {
    const required = notNull ? builder.notNull() : builder;
    return fallback === undefined ? required : required.defaultTo(fallback);
  };
}

function newColumn(name: string, choose: Chooser) {
  const { pick, oneIn } = choose;
  const type = pick<Type>([...TYPES, 'integer', 'integer', 'text', 'varchar(5)']);
  const column = {
    name,
    type,
    wasCode: type === 'varchar(5)',
    notNull: oneIn(3),
    fallback: oneIn(2) ? fallbackOf(type, choose) : undefined,
  };
  const unique = oneIn(4) && !/json|blob|boolean/.test(type) && column.fallback !== NOW;
  const target = oneIn(2) && targetOf(type);
  // MySQL 8 takes no check on a column that a foreign key changes.
  const check = oneIn(4) && !target && checkOf(column);
  const build = (start) => {
    let builder = define(column)(start);
    if (unique) builder = builder.unique();
    if (target) builder = builder.references(`owners.${target}`).onDelete('cascade');
    return check ? builder.check(check) : builder;
  };
  return { column, build, unique, target, check };
}

/** The tables `owners`, `items` that may refer to it, and `notes` that refers to `items`. */
export function firstStep(rows: number, seeds: number[][]): Step {
  const made = seeds.map((seed, index) => newColumn(`c${index}`, chooser(seed)));
  const values = [...Array(rows).keys()].map((row) =>
    made.map(({ column: { name, type, notNull }, unique, target, check }, index) => {
      const seed = seeds[index]![10 + row]!;
      const all: unknown[] = VALUES[type].slice(0, target ? 3 : -1);
      const fitting = all.filter((value) => !check || String(value) !== '2');
      const value = fitting[(unique ? row : seed) % fitting.length];
      const isNull = !notNull && seed % 5 === 1;
      return [name, isNull ? null : unique && row >= fitting.length ? VALUES[type].at(-1) : value];
    }),
  );
  async function up(db: Database) {
    await db.schema
      .createTable('owners')
      .$call(columns.id)
      .addColumn('code', 'varchar(5)', (column) => column.unique())
      .execute();
    let items = db.schema.createTable('items').$call(columns.id);
    for (const { column, build } of made) items = items.addColumn(column.name, column.type, build);
    await items.execute();
    await db.schema
      .createTable('notes')
      .addColumn('item', 'integer', (column) => column.references('items.id').onDelete('cascade'))
      .execute();
    const owners = [0, 1, 2, 3].map((id) => ({ id, code: String(id) }));
    await db.insertInto('owners').values(owners).execute();
    const last = made.map(({ column }) => [column.name, VALUES[column.type].at(-1)]);
    await db
      .insertInto('items')
      .values({ ...Object.fromEntries(last), id: 50 })
      .execute();
    await db.deleteFrom('items').execute();
    for (const [index, row] of values.entries()) {
      await db
        .insertInto('items')
        .values({ ...Object.fromEntries(row), id: index + 1 })
        .execute();
      await db
        .insertInto('notes')
        .values({ item: index + 1 })
        .execute();
    }
  }
  const after = { table: 'items', columns: made.map(({ column }) => column), rules: [] };
  const label = made.map(({ column, ...flags }) => describe({ ...column, ...flags })).join(' ');
  return { label: `${label} ${describe(values)}`, up, down: async () => {}, after, exact: false };
}

const describe = (what: unknown) =>
  JSON.stringify(what, (key, value) =>
    typeof value === 'bigint'
      ? `${value}n`
      : value === NOW
        ? 'now'
        : key === 'check'
          ? Boolean(value) || undefined
          : value || value === 0 || key === 'fallback'
            ? value
            : undefined,
  );

type Alter = (builder) => unknown;
interface ColumnChange {
  label: string;
  up: Alter;
  down: Alter;
  after: Shape;
  exact: boolean;
}

function columnChange(shape: Shape, choose: Chooser, fresh: string): ColumnChange {
  const { pick } = choose;
  const old = pick(shape.columns);
  const { name } = old;
  const becomes = (next: Column | undefined, rules = shape.rules): Shape => ({
    ...shape,
    rules,
    columns: shape.columns.flatMap((column) => (column === old ? (next ?? []) : column)),
  });
  const alter = (change: Alter) => (table) => table.alterColumn(name, change);
  const nullability = (notNull?: boolean) =>
    alter((column) => (notNull ? column.setNotNull() : column.dropNotNull()));
  const defaulting = (value: unknown) =>
    alter((column) => (value === undefined ? column.dropDefault() : column.setDefault(value)));
  const change = (label: string, up: Alter, down: Alter, after: Shape, exact = true) => ({
    label: `${label} (${name})`,
    up,
    down,
    after,
    exact,
  });
  const otherRules = shape.rules.filter(({ on }) => !on.includes(name));
  const kinds: Type[] = [...TYPES, 'text', 'varchar(40)', 'integer', 'real'];
  // Of the three, only PostgreSQL converts a default of the present time.
  const type =
    old.fallback === NOW
      ? old.type
      : pick(kinds.filter((it) => !old.wasCode || !/json|uuid/.test(it)));

  const wasCode = old.wasCode || type === 'varchar(5)';

  switch (
    pick(['add', 'add', 'drop', 'rename', 'null', 'default', 'type', 'type', 'type', 'modify'])
  ) {
    case 'add': {
      const { column, build, ...flags } = newColumn(fresh, choose);
      return change(
        `add ${describe({ ...column, ...flags })}`,
        (table) => table.addColumn(fresh, column.type, build),
        (table) => table.dropColumn(fresh),
        { ...shape, columns: [...shape.columns, column] },
      );
    }
    case 'drop':
      if (shape.columns.length === 1) break;
      return change(
        'drop',
        (table) => table.dropColumn(name),
        (table) => table.addColumn(name, old.type),
        becomes(undefined, otherRules),
        false,
      );
    case 'rename':
      return change(
        `rename to ${fresh}`,
        (table) => table.renameColumn(name, fresh),
        (table) => table.renameColumn(fresh, name),
        becomes({ ...old, name: fresh }, otherRules),
      );
    case 'default': {
      const fallback = choose.oneIn(4) ? undefined : fallbackOf(old.type, choose);
      return change(
        `default ${describe({ fallback })}`,
        defaulting(fallback),
        defaulting(old.fallback),
        becomes({ ...old, fallback }),
        old.fallback !== CONVERTED,
      );
    }
    case 'type': {
      const retype = (to: Type) => alter((column) => column.setDataType(to));
      const fallback = old.fallback === undefined || type === old.type ? old.fallback : CONVERTED;
      return change(
        `type ${type}`,
        retype(type),
        retype(old.type),
        becomes({ ...old, type, fallback, wasCode }, otherRules),
        !isText(old.type),
      );
    }
    case 'modify': {
      const next = {
        wasCode,
        name,
        type,
        notNull: choose.oneIn(2),
        fallback: choose.oneIn(2) ? fallbackOf(type, choose) : undefined,
      };
      const modify = (column: Column) => (table) =>
        table.modifyColumn(name, column.type, define(column));
      return change(
        `modify ${describe(next)}`,
        modify(next),
        modify(old),
        becomes(next, otherRules),
        !isText(old.type) && old.fallback !== CONVERTED,
      );
    }
  }
  const notNull = !old.notNull;
  return change(
    `not null ${notNull}`,
    nullability(notNull),
    nullability(old.notNull),
    becomes({ ...old, notNull }),
  );
}

/** Stands for a default whose value the generator no longer knows. */
const CONVERTED = null;

function newRule(shape: Shape, { pick, oneIn }: Chooser, name: string) {
  const keyable = shape.columns.filter(({ type, fallback }) => type !== 'json' && fallback !== NOW);
  if (keyable.length === 0) return undefined;
  const first = pick(keyable);
  const on = [...new Set([first, ...(oneIn(2) ? [pick(keyable)] : [])].map((it) => it.name))];
  const alter = (change: Alter) =>
    ((db, { table }) => change(db.schema.alterTable(table))) as Action;
  const constraint = (label: string, add: Alter, used = [first.name]) => ({
    label: `${label} ${name} (${used})`,
    on: used,
    add: alter(add),
    drop: alter((table) => table.dropConstraint(name)),
  });
  const kind = pick(['unique', 'check', 'foreign', 'foreign', 'index', 'index']);
  const [check, target] = [checkOf(first), targetOf(first.type)];
  if (kind === 'check' && check)
    return constraint(kind, (table) => table.addCheckConstraint(name, check));
  if (kind === 'foreign' && target) {
    return constraint(kind, (table) =>
      table.addForeignKeyConstraint(name, [first.name], 'owners', [target]).onDelete('cascade'),
    );
  }
  if (kind === 'unique')
    return constraint(kind, (table) => table.addUniqueConstraint(name, on), on);
  const [unique, inAlter] = [oneIn(2), oneIn(2)];
  const add: Action = (db, { table }) => {
    const index = inAlter
      ? db.schema.alterTable(table).addIndex(name)
      : db.schema.createIndex(name).on(table);
    return (unique ? index.unique() : index).columns(on);
  };
  const drop: Action = (db, { table }) =>
    inAlter ? db.schema.alterTable(table).dropIndex(name) : db.schema.dropIndex(name);
  return { label: `${unique ? 'unique ' : ''}index ${name} (${on})`, on, add, drop };
}

/** The change that `seed` chooses for a table of this shape. `number` makes its new names. */
export function stepOf(shape: Shape, seed: number[], number: number): Step {
  const choose = chooser(seed);
  const step = (label: string, up: Action, down: Action, after: Shape, exact = true): Step => ({
    label,
    after,
    exact,
    up: (db) => up(db, shape).execute(),
    down: (db) => down(db, after).execute(),
  });
  const kind = choose.pick([...'ccccccmmmrrrrrddt']);
  if (kind === 't') {
    const to = `items${number}`;
    const rename =
      (name: string): Action =>
      (db, { table }) =>
        db.schema.alterTable(table).renameTo(name);
    return step(`rename to ${to}`, rename(to), rename(shape.table), { ...shape, table: to });
  }
  if (kind === 'd' && shape.rules.length > 0) {
    const rule = choose.pick(shape.rules);
    const rules = shape.rules.filter((other) => other !== rule);
    return step(`drop the rule on ${rule.on}`, rule.drop, rule.add, { ...shape, rules });
  }
  const rule = kind === 'r' && newRule(shape, choose, `rule${number}`);
  if (rule)
    return step(rule.label, rule.add, rule.drop, { ...shape, rules: [...shape.rules, rule] });

  const changes: ColumnChange[] = [];
  for (const letter of kind === 'm' ? choose.pick(['ab', 'ab', 'abc']) : 'a') {
    changes.push(columnChange(changes.at(-1)?.after ?? shape, choose, `${letter}${number}`));
  }
  const chain = (alters: Alter[]) =>
    ((db, { table }) =>
      alters.reduce((builder, alter) => alter(builder), db.schema.alterTable(table))) as Action;
  return step(
    changes.map(({ label }) => label).join(', '),
    chain(changes.map(({ up }) => up)),
    chain(changes.map(({ down }) => down).toReversed()),
    changes.at(-1)!.after,
    changes.every(({ exact }) => exact),
  );
}
