import { expressionsOver } from './expressions.ts';
import { MODEL_READS, MODEL_WRITES } from './model-calls.ts';
import { READS } from './reads.ts';
import { WRITES, alter } from './writes.ts';

// A step is `{ query(db) }` or `{ call(model, db) }`. One that `writes` has the tables compared after it.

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
