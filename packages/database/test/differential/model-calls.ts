import { contains } from '../../src/index.ts';
import { rowFor } from './parts.ts';
import { anyValueFor } from './values.ts';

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

export const MODEL_READS = {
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

export const MODEL_WRITES = {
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
