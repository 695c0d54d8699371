import { expressionBuilder, sql } from 'kysely';
import * as mysql from 'kysely/helpers/mysql';
import * as postgres from 'kysely/helpers/postgres';
import * as sqlite from 'kysely/helpers/sqlite';
import { contains } from '../../src/index.ts';
import { ORDERED, eb, expressionsOver } from './expressions.ts';
import { anyValueFor, storable, valueOf } from './values.ts';

// A step is `{ query(db) }` or `{ call(model, db) }`. One that `writes` has the tables compared after it.

const named = (expressions) => expressions.map((it, at) => sql`${it}`.as(`v${at}`));
const selectFrom = (table) => expressionBuilder().selectFrom(table);

function sorter(dice) {
  const [direction, nulls] = [
    dice.pick(['asc', 'desc']),
    dice.pick([0, 0, 'nullsFirst', 'nullsLast']),
  ];
  return (order) => (nulls ? order[direction]()[nulls]() : order[direction]());
}

function rowFor(dice, table, odd) {
  const given = table.columns.filter(
    ({ name, required }) => name !== 'id' && dice.chance(required ? 96 : 70),
  );
  const entries = given.map((column) => [
    column.name,
    dice.chance(odd) ? anyValueFor(dice, column.kind, 80) : storable(dice, column),
  ]);
  return { ...Object.fromEntries(entries), id: 100 + dice.below(100_000) };
}

const assignable = ({ columns }) =>
  columns.filter(({ name }) => name !== 'id' && name !== 'code' && name !== 'item_id');

const READS = {
  expression(dice, { over }) {
    const e = over('items');
    const selected = named([e.of(dice.pick(e.kinds), 1)]);
    return { strict: true, query: (db) => db.selectFrom('items').select(selected).orderBy('id') };
  },
  select(dice, { over }) {
    const e = over('items');
    const selected = named(dice.some(1, 3, () => e.of(e.kindAmong([...e.kinds, 'boolean']), 3)));
    return { query: (db) => db.selectFrom('items').select(selected).orderBy('id') };
  },
  filter(dice, { over }) {
    const condition = over('items').condition(3);
    return { query: (db) => db.selectFrom('items').selectAll().where(condition).orderBy('id') };
  },
  order(dice, { over }) {
    const e = over('items');
    const [key, how, byName] = [e.of(e.kindAmong(ORDERED), 1), sorter(dice), dice.chance(40)];
    const [limit, offset] = [dice.pick([1, 3, 100, 100, 0, -1]), dice.pick([0, 0, 1])];
    return {
      query: (db) =>
        db
          .selectFrom('items')
          .select(['id', ...named([key])])
          .orderBy(byName ? 'v0' : key, how)
          .orderBy('id')
          .limit(limit)
          .offset(offset),
    };
  },
  distinct(dice, { over }) {
    const e = over('items');
    const [selected, how] = [named([e.of(e.kindAmong(ORDERED), 1)]), sorter(dice)];
    return { query: (db) => db.selectFrom('items').select(selected).distinct().orderBy('v0', how) };
  },
  aggregate(dice, { over }) {
    const e = over('items');
    const selected = named(dice.some(1, 3, () => e.aggregate().expression));
    const condition = dice.chance(40) ? e.condition(1) : eb.lit(true);
    return { query: (db) => db.selectFrom('items').select(selected).where(condition) };
  },
  group(dice, { over }) {
    const e = over('items');
    const key = e.of(e.kindAmong(ORDERED), dice.pick([0, 0, 1]));
    const { kind, expression } = e.aggregate();
    const having = dice.chance(60)
      ? eb(expression, dice.pick(['>', '<=', '<>']), valueOf(dice, kind))
      : eb.lit(true);
    const by = dice.chance(50) ? 'v0' : key;
    return {
      query: (db) =>
        db
          .selectFrom('items')
          .select(named([key, expression]))
          .groupBy(by)
          .having(having)
          .orderBy('v0'),
    };
  },
  window(dice, { over }) {
    const e = over('items');
    const key = e.leaf(e.kindAmong(ORDERED));
    const how = sorter(dice);
    const running = eb.fn[dice.pick(['sum', 'avg', 'max'])](
      e.leaf(e.kindAmong(['integer', 'decimal'])),
    );
    const selected = named([
      eb.fn
        .agg(dice.pick(['row_number', 'dense_rank']))
        .over((it) => it.orderBy(key, how).orderBy('id')),
      running.over((it) => it.orderBy(key, how)),
    ]);
    return { fallible: true, query: (db) => db.selectFrom('items').select(selected).orderBy('id') };
  },
  union(dice, { over }) {
    const [a, b] = [over('items'), over('parts')];
    const kind = a.kindAmong(ORDERED);
    const other = /integer|decimal|real/.test(kind)
      ? b.kindAmong(['integer', 'decimal', 'real'])
      : kind;
    const first = named([a.of(kind, 1)]);
    const members = dice.some(1, 2, () => [
      dice.pick(['union', 'union', 'unionAll', 'intersect', 'except']),
      selectFrom('parts').select(
        named([
          dice.chance(20) ? eb.val(dice.chance(30) ? null : valueOf(dice, kind)) : b.of(other, 1),
        ]),
      ),
    ]);
    const how = sorter(dice);
    return {
      query: (db) =>
        members
          .reduce((all, [way, member]) => all[way](member), db.selectFrom('items').select(first))
          .orderBy('v0', how),
    };
  },
  join(dice, { over }) {
    const e = over('items', 'parts');
    const [way, condition, how] = [
      dice.pick(['innerJoin', 'leftJoin', 'rightJoin']),
      e.condition(1),
      sorter(dice),
    ];
    const selected = named(dice.some(1, 2, () => e.of(dice.pick(e.kinds), 1)));
    const key = e.leaf(e.kindAmong(ORDERED));
    return {
      query: (db) =>
        db
          .selectFrom('items')
          [way]('parts', (join) => join.onRef('parts.item_id', '=', 'items.id').on(condition))
          .select(selected)
          .orderBy(key, how)
          .orderBy('items.id')
          .orderBy('parts.id'),
    };
  },
  subquery(dice, { over }) {
    const [outer, inner] = [over('items'), over('parts')];
    const own = selectFrom('parts').whereRef('parts.item_id', '=', 'items.id');
    const kind = outer.kindAmong(ORDERED);
    const other = /integer|decimal/.test(kind) ? inner.kindAmong(['integer', 'decimal']) : kind;
    const listed = selectFrom('parts').select(named([inner.of(other, 1)]));
    const expression = dice.one(
      () => own.select(named([inner.aggregate().expression])),
      () =>
        own
          .select(named([inner.of(dice.pick(inner.kinds), 1)]))
          .orderBy('parts.id')
          .limit(1),
      () => own.select(named([inner.leaf(dice.pick(inner.kinds))])),
      () => eb.exists(own.select('parts.id').where(over('items', 'parts').condition(1))),
      () =>
        eb(
          outer.of(kind, 1),
          dice.pick(['in', 'not in']),
          dice.chance(30) ? listed.orderBy('parts.id').limit(2) : listed,
        ),
    );
    return {
      query: (db) =>
        db
          .selectFrom('items')
          .select(named([expression]))
          .orderBy('id'),
    };
  },
  derived(dice, { over, notes }) {
    const e = over('items');
    const kinds = dice.some(1, 3, () => dice.pick(e.kinds));
    const inner = selectFrom('items').select(['id', ...named(kinds.map((kind) => e.of(kind, 1)))]);
    const columns = kinds.map((kind, at) => ({ name: `v${at}`, kind }));
    const outer = expressionsOver(dice, { found: { columns } }, notes);
    const [condition, extra, isNamed] = [
      outer.condition(1),
      sql`${outer.of(kinds[0], 1)}`.as('extra'),
      dice.chance(50),
    ];
    const start = (db) =>
      isNamed
        ? db.with('found', () => inner).selectFrom('found')
        : db.selectFrom(inner.as('found'));
    return { query: (db) => start(db).selectAll().select(extra).where(condition).orderBy('id') };
  },
  json(dice, { over }) {
    const helpers = dice.pick([postgres, sqlite, mysql]);
    const [outer, inner] = [over('items'), over('parts')];
    const fields = named(dice.some(1, 3, () => inner.of(dice.pick(inner.kinds), 1)));
    const [key, how] = [inner.leaf(inner.kindAmong(ORDERED)), sorter(dice)];
    let rows = selectFrom('parts')
      .select(['parts.id', ...fields])
      .orderBy(key, how)
      .orderBy('parts.id', 'desc');
    if (dice.chance(80)) rows = rows.whereRef('parts.item_id', '=', 'items.id');
    const object = () =>
      helpers.jsonBuildObject({
        a: outer.of(dice.pick(outer.kinds), 1),
        b: eb.val(valueOf(dice, dice.pick(['text', 'integer', 'boolean']))),
      });
    const expression = dice.one(
      () => helpers.jsonArrayFrom(dice.chance(30) ? rows.limit(2) : rows),
      () => helpers.jsonObjectFrom(rows.limit(1)),
      object,
      () => helpers.jsonBuildObject({ own: object(), parts: helpers.jsonArrayFrom(rows) }),
      () =>
        helpers.jsonArrayFrom(
          rows.select(
            helpers
              .jsonObjectFrom(
                selectFrom('items as again')
                  .select(['again.id', 'again.code'])
                  .whereRef('again.id', '=', 'parts.item_id'),
              )
              .as('item'),
          ),
        ),
    );
    return {
      query: (db) =>
        db
          .selectFrom('items')
          .select(named([expression]))
          .orderBy('id'),
    };
  },
};

const WRITES = {
  insert(dice, { tables }) {
    const rows = dice.some(0, 3, (at) => ({
      ...rowFor(dice, tables.items, 12),
      code: dice.pick([null, 'a', `new ${at}`, `new ${at}`]),
    }));
    return { strict: true, query: (db) => db.insertInto('items').values(rows) };
  },
  update(dice, { tables, over, notes }) {
    const e = over('items');
    const changes = Object.fromEntries(
      dice.some(1, 3, () => {
        const { name, kind } = dice.pick(assignable(tables.items));
        const from = /integer|decimal|real/.test(kind)
          ? e.kindAmong([kind, 'integer', 'decimal'])
          : kind;
        return [name, dice.chance(30) ? anyValueFor(dice, kind, 25) : e.of(from, 2)];
      }),
    );
    const others = selectFrom('items as other').whereRef('other.id', '<=', 'items.id');
    const own = assignable(tables.items).find(
      ({ kind }) => kind === 'integer' || kind === 'decimal',
    );
    if (own && dice.chance(25)) {
      notes.fallible++;
      changes[own.name] = others.select(eb.fn.sum(`other.${own.name}`).as('sum'));
    }
    const condition = dice.chance(50) ? e.condition(1) : eb.lit(true);
    return { query: (db) => db.updateTable('items').set(changes).where(condition) };
  },
  delete(dice, { over }) {
    const table = dice.pick(['items', 'parts']);
    const condition = over(table).condition(1);
    return { query: (db) => db.deleteFrom(table).where(condition) };
  },
  copy(dice, { tables, over }) {
    const e = over('parts');
    const columns = assignable(tables.items).filter(({ required }) => required || dice.chance(40));
    const values = columns.map(({ kind }) =>
      dice.chance(30) ? eb.val(valueOf(dice, kind)) : e.of(kind, 1),
    );
    const rows = selectFrom('parts').select(
      named([eb('parts.id', '+', 200_000 + 100 * dice.below(1000)), ...values]),
    );
    return {
      query: (db) =>
        db
          .insertInto('items')
          .columns(['id', ...columns.map(({ name }) => name)])
          .expression(rows),
    };
  },
  upsert(dice, { tables, notes }) {
    const e = expressionsOver(dice, { items: tables.items, excluded: tables.items }, notes);
    const rows = ['a', 'fresh', 'b']
      .slice(0, 1 + dice.below(3))
      .map((code) => ({ ...rowFor(dice, tables.items, 3), code }));
    if (dice.chance(10)) rows.push({ ...rowFor(dice, tables.items, 0), id: 1, code: 'rival' });
    const changes = Object.fromEntries(
      dice
        .some(0, 3, () => dice.pick(assignable(tables.items)))
        .map(({ name, kind }) => [name, e.of(kind, 1)]),
    );
    const react = (conflict) =>
      Object.keys(changes).length > 0 ? conflict.doUpdateSet(changes) : conflict.doNothing();
    return {
      query: (db) =>
        db
          .insertInto('items')
          .values(rows)
          .onConflict((conflict) => react(conflict.column('code'))),
    };
  },
};

const WIDER = {
  boolean: 'integer',
  integer: 'text',
  decimal: 'decimal(14, 5)',
  date: 'timestamp',
  uuid: 'text',
};

/** Changes a column, queries it in its new type, and changes it back. test/altering.test.ts goes deeper. */
function alter(dice, { tables, notes }) {
  const column = dice.pick(assignable(tables.items));
  const wider = column.fallback === undefined ? WIDER[column.kind] : undefined;
  const changed = { ...column, name: 'changed', kind: wider?.replace(/\(.*/, '') ?? column.kind };
  const e = expressionsOver(dice, { items: { columns: [changed] } }, notes);
  const selected = named([e.of(changed.kind, 1), e.condition(0)]);
  const change = (db, from, to, type) => {
    const renamed = db.schema.alterTable('items').renameColumn(from, to);
    return (wider ? renamed.alterColumn(to, (it) => it.setDataType(type)) : renamed).execute();
  };
  async function call(_, db) {
    await change(db, column.name, 'changed', wider);
    try {
      return await db.selectFrom('items').selectAll().select(selected).orderBy('id').execute();
    } finally {
      await change(db, 'changed', column.name, column.type);
    }
  }
  return { args: [column.name, wider], shown: (db) => db.selectNoFrom(selected), call };
}

const keyFor = (dice) =>
  dice.pick([1, 2, 3, '1', '2', '1-lamp', ' 2', '1e0', 1.5, 2n, '', '9'.repeat(25), true]);

function whereFor(dice, { columns }) {
  const entries = dice.some(1, 2, () => {
    const { name, kind } = dice.pick(columns);
    const value = () => anyValueFor(dice, kind, 40);
    if (kind === 'text' && dice.chance(30))
      return [name, contains(dice.pick(['%', 'A', '_', '\\', 'ä']))];
    return [name, dice.chance(25) ? dice.some(0, 3, value) : value()];
  });
  return Object.fromEntries(entries);
}

function orderFor(dice, { columns }) {
  const ordered = columns.filter(({ kind }) => kind !== 'json');
  return Object.fromEntries(
    dice.some(0, 3, () => [dice.pick(ordered).name, dice.pick(['asc', 'desc'])]),
  );
}

/** Follows the cursors, and fails unless they give the whole list. */
async function walk(model, orderBy, size) {
  const rows = [];
  let after = null;
  do {
    const page = await model.cursorPaginate({ orderBy, size, after });
    rows.push(...page.items);
    after = page.next;
  } while (after && rows.length < 100);
  const ids = (list) => list.map(({ id }) => id).join();
  if (ids(rows) !== ids(await model.list({ orderBy })))
    throw new Error('The cursors lost or repeated a row.');
  return rows;
}

const calling = (method, ...args) => ({
  args: [method, ...args],
  call: (model) => model[method](...args),
});
const changesFor = (dice, table) => ({ ...rowFor(dice, table, 8), id: undefined, code: undefined });
const newFor = (dice, table, code) => ({ ...rowFor(dice, table, 5), code });

const MODEL_READS = {
  find: (dice) => calling('find', keyFor(dice)),
  count: (dice, { tables }) => calling('count', whereFor(dice, tables.items)),
  list: (dice, { tables }) =>
    calling(dice.pick(['list', 'paginate']), {
      where: dice.chance(50) ? whereFor(dice, tables.items) : {},
      orderBy: orderFor(dice, tables.items),
    }),
  cursors(dice, { tables }) {
    const args = [orderFor(dice, tables.items), 1 + dice.below(3)];
    return { args, call: (model) => walk(model, ...args) };
  },
};

const MODEL_WRITES = {
  create: (dice, { tables }) =>
    dice.one(
      () => calling('create', newFor(dice, tables.items, dice.pick([null, 'a', 'made']))),
      () =>
        calling(
          'createMany',
          dice.some(0, 3, () => newFor(dice, tables.items, null)),
        ),
      () =>
        calling('upsert', newFor(dice, tables.items, dice.pick(['a', 'b', 'made'])), {
          on: 'code',
        }),
      () =>
        calling(
          'upsertMany',
          dice.some(0, 4, () => newFor(dice, tables.items, dice.pick(['a', 'A', 'made']))),
          { on: 'code' },
        ),
    ),
  change: (dice, { tables }) =>
    dice.one(
      () => calling('update', keyFor(dice), changesFor(dice, tables.items)),
      () => calling('updateWhere', whereFor(dice, tables.items), changesFor(dice, tables.items)),
      () => calling('delete', keyFor(dice)),
      () => calling('deleteWhere', whereFor(dice, tables.items)),
    ),
};

const KINDS = [
  ...Object.entries({ ...READS, ...MODEL_READS }).map(([name, make]) => ({
    name,
    make,
    writes: false,
  })),
  ...Object.entries({ ...WRITES, ...MODEL_WRITES, alter }).map(([name, make]) => ({
    name,
    make,
    writes: true,
  })),
];

export function stepOf(dice, tables) {
  const { name, make, writes } = dice.pick(KINDS);
  const notes = { fallible: 0 };
  const over = (...names) =>
    expressionsOver(dice, Object.fromEntries(names.map((it) => [it, tables[it]])), notes);
  const step = make(dice, { tables, over, notes });
  // With one operation at the top of a select, every database must meet the row that it fails on.
  const mayFail = step.fallible || notes.fallible > (step.strict ? 1 : 0);
  return { ...step, name, writes, mayFail };
}
