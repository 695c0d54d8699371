import { expressionBuilder, sql } from 'kysely';
import { anyValueFor, storable } from './values.ts';

export const named = (expressions) => expressions.map((it, at) => sql`${it}`.as(`v${at}`));
export const selectFrom = (table) => expressionBuilder().selectFrom(table);

export function rowFor(dice, table, odd) {
  const given = table.columns.filter(
    ({ name, required }) => name !== 'id' && dice.chance(required ? 96 : 70),
  );
  const entries = given.map((column) => [
    column.name,
    dice.chance(odd) ? anyValueFor(dice, column.kind, 80) : storable(dice, column),
  ]);
  return { ...Object.fromEntries(entries), id: 100 + dice.below(100_000) };
}

export const assignable = ({ columns }) =>
  columns.filter(({ name }) => name !== 'id' && name !== 'code' && name !== 'item_id');
