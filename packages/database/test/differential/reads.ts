import { sql } from 'kysely';
import * as mysql from 'kysely/helpers/mysql';
import * as postgres from 'kysely/helpers/postgres';
import * as sqlite from 'kysely/helpers/sqlite';
import { ORDERED, eb, expressionsOver } from './expressions.ts';
import { named, selectFrom } from './parts.ts';
import { valueOf } from './values.ts';

function sorter(dice) {
  const [direction, nulls] = [
    dice.pick(['asc', 'desc']),
    dice.pick([0, 0, 'nullsFirst', 'nullsLast']),
  ];
  return (order) => (nulls ? order[direction]()[nulls]() : order[direction]());
}

export const READS = {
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
