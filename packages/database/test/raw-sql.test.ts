import { databases } from '@maxiter/presets/databases';
import { holds } from '@maxiter/presets/fuzz';
import Sqlite from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { sql } from '../src/index.ts';
import { freshDatabase, start } from './harness.ts';

const from = (words) => fc.constantFrom(...words.split(', '));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(' '));

// Without parentheses, so that the order of the operators is at stake.
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    from(
      `a, b, t.a, "b", [a], 0, 1, -2, 1.5, 1e1, null, true, 'x', 'it''s ?', x'41', /* ? ' */ 3, -- ' \n 4`,
    ),
    joined(
      tie('expression'),
      from(
        '+, -, *, /, %, ||, &, |, <<, =, ==, <>, <, >=, is, is not, and, or, like, not like, glob, is distinct from',
      ),
      tie('expression'),
    ),
    joined(tie('expression'), from('+, *, ||, =, <, and, or'), tie('expression')),
    joined(from('not, -, +, ~'), tie('expression')),
    joined(
      tie('expression'),
      from(
        'is null, notnull, not null, in (), in (1), not in (select a from t), collate nocase, between 0 and 2',
      ),
    ),
    joined(
      from('(, abs(, round(, length(, upper(, (select, exists (select 1 from t as u where'),
      tie('expression'),
      ')',
    ),
    joined('case when', tie('expression'), 'then', tie('expression'), from('end, else b end')),
    joined('cast(', tie('expression'), from('as integer), as text), as real)')),
  ),
}));

const statements = fc.oneof(
  joined('select', expression, from(' , as v, v'), 'from t'),
  joined(
    'select a, b from t where',
    expression,
    'order by',
    expression,
    from('asc, desc, nulls last'),
    ', a, b',
  ),
  joined('select max(', expression, ') as v from t group by b having', expression),
  joined(
    'select',
    expression,
    'as v from t',
    from('union, except, intersect'),
    'select a from t intersect select b from t',
  ),
);

test('raw SQL gives what it gives in SQLite itself', async () => {
  const url = await freshDatabase(databases[0]);
  const db = (await start(url, [])).db('app');
  const file = new Sqlite(url.slice('sqlite:'.length));
  onTestFinished(() => file.close());
  file.exec(
    'create table t (a integer, b integer); insert into t values (1, 2), (0, null), (-7, 2)',
  );

  let compared = 0;
  await holds(
    statements,
    async (text) => {
      let wanted;
      try {
        wanted = file.prepare(text).all();
      } catch {
        return;
      }
      expect((await sql.raw(text).execute(db)).rows).toEqual(wanted);
      compared++;
    },
    2000,
  );
  expect(compared).toBeGreaterThan(1000);
});
