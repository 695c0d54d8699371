import { eb, expressionsOver } from './expressions.ts';
import { assignable, named, rowFor, selectFrom } from './parts.ts';
import { anyValueFor, valueOf } from './values.ts';

export const WRITES = {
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
export function alter(dice, { tables, notes }) {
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
