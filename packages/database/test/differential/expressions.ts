import { expressionBuilder, sql } from 'kysely';
import { contains } from '../../src/index.ts';
import { COLUMN_TYPES, JSON_KEYS, KINDS, anyValueFor, patternOf, valueOf } from './values.ts';

export const eb = expressionBuilder();

const NUMBERS = ['integer', 'decimal', 'real'];
export const ORDERED = KINDS.filter((kind) => kind !== 'json');
const CASTS = {
  boolean: ['integer', 'text'],
  integer: ['boolean', 'decimal', 'real', 'text'],
  decimal: ['integer', 'real', 'text', 'decimal'],
  real: ['integer', 'decimal', 'text'],
  text: ['boolean', 'integer', 'decimal', 'real', 'timestamp', 'date', 'uuid'],
  timestamp: ['date', 'text'],
  date: ['timestamp', 'text'],
  uuid: ['text'],
  json: ['text'],
  blob: ['blob'],
};

/**
 * Makes expressions over `tables`, a map from a name in the query to a table. `notes.fallible` counts
 * the operations that fail on some rows, such as a division.
 */
export function expressionsOver(dice, tables, notes) {
  const columns = Object.entries(tables).flatMap(([name, table]) =>
    table.columns.map((column) => ({ ...column, reference: `${name}.${column.name}` })),
  );
  const kinds = [...new Set(columns.map(({ kind }) => kind))];
  const kindAmong = (wanted) => {
    const present = wanted.filter((kind) => kinds.includes(kind));
    return dice.pick(present.length > 0 ? present : wanted);
  };
  const fallible = (expression) => {
    notes.fallible++;
    return expression;
  };
  const typeOf = (kind) => dice.pick(COLUMN_TYPES[kind]);

  function leaf(kind) {
    const fitting = columns.filter((column) => column.kind === kind);
    if (fitting.length > 0) return eb.ref(dice.pick(fitting).reference);
    const value = valueOf(dice, kind);
    return eb.cast(eb.val(value), kind === 'text' ? 'text' : typeOf(kind));
  }

  const value = (kind, odd) => eb.val(anyValueFor(dice, kind, odd));
  const operand = (kind, depth, odd = 10) => (dice.chance(55) ? value(kind, odd) : of(kind, depth));

  function arithmetic(kind, depth) {
    const operator = dice.pick(
      kind === 'real' ? ['+', '-', '*', '/'] : ['+', '-', '*', '/', '/', '%'],
    );
    const narrower = dice.pick(NUMBERS.slice(0, NUMBERS.indexOf(kind) + 1));
    const fraction = () => eb.val(dice.pick([1.5, 0.1, 0.19, '0.10', 99.5]));
    const pair =
      kind === 'decimal' && dice.chance(25)
        ? [of('integer', depth), fraction()]
        : [
            of(kind, depth),
            dice.chance(20) ? eb.lit(dice.pick([2, 3, -2, 100])) : operand(narrower, depth),
          ];
    const [left, right] = dice.chance(25) ? pair.toReversed() : pair;
    const isMoney =
      kind === 'decimal' &&
      '+-*'.includes(operator) &&
      depth === 0 &&
      pair.every((it) => it.toOperationNode().kind === 'ReferenceNode');
    const written =
      isMoney && dice.chance(50) && narrower === 'decimal'
        ? sql`${left} ${sql.raw(operator)} ${right}`
        : eb(left, operator, right);
    return fallible(eb.parens(written));
  }

  function jsonStep(depth, operator) {
    const fitting = columns.filter((column) => column.kind === 'json');
    const steps = dice.some(1, 2, () =>
      dice.chance(70) ? dice.pick(JSON_KEYS) : dice.pick([0, 1]),
    );
    if (fitting.length === 0) return operator === '->' ? of('json', depth) : leaf('text');
    const start = eb.ref(dice.pick(fitting).reference, dice.chance(50) ? operator : `${operator}$`);
    return steps.reduce(
      (path, step) => (typeof step === 'number' ? path.at(step) : path.key(step)),
      start,
    );
  }

  /** The text of an array or object has blanks and keys where each database likes them. */
  function jsonText(depth) {
    const text = jsonStep(depth, '->>');
    return eb
      .case()
      .when(eb(text, 'not like', '%{%'))
      .then(eb.fn('replace', [text, sql.lit(' '), sql.lit('')]))
      .end();
  }

  const numeric = (kind) => [
    (depth) => arithmetic(kind, depth),
    (depth) => arithmetic(kind, depth),
    (depth) => arithmetic(kind, depth),
    (depth) => fallible(eb.fn('abs', [of(kind, depth)])),
    (depth) => fallible(eb.neg(eb.parens(of(kind, depth)))),
  ];
  const rounding = (kind) => [
    (depth) => eb.fn(dice.pick(['round', 'floor', 'ceil']), [of(kind, depth)]),
    (depth) =>
      fallible(
        eb.fn('round', [of(kind, depth), dice.pick([eb.lit, eb.val])(dice.pick([0, 1, 2, -1]))]),
      ),
  ];
  const OWN = {
    boolean: Array(4).fill(condition),
    integer: [
      ...numeric('integer'),
      (depth) => eb.cast(eb.fn('length', [of(kindAmong(['text', 'blob']), depth)]), 'bigint'),
      (depth) =>
        eb.parens(
          eb(
            of('integer', depth),
            dice.pick(['&', '|', '<<', '>>']),
            eb.val(dice.pick([1, 3, 62, -2])),
          ),
        ),
      (depth) => eb.cast(eb(of('date', depth), '-', of('date', depth)), 'bigint'),
    ],
    decimal: [...numeric('decimal'), ...rounding('decimal')],
    real: [...numeric('real'), ...rounding('real')],
    text: [
      (depth) =>
        eb.parens(
          eb(
            of('text', depth),
            '||',
            operand(kindAmong(['text', 'text', 'integer', 'decimal', 'date']), depth, 0),
          ),
        ),
      (depth) =>
        eb.fn('concat', [
          of('text', depth),
          operand(kindAmong(['text', 'integer', 'boolean']), depth, 0),
        ]),
      (depth) => eb.fn(dice.pick(['lower', 'upper']), [of('text', depth)]),
      jsonText,
    ],
    json: [(depth) => jsonStep(depth, '->')],
    date: [
      (depth) =>
        eb.parens(eb(of('date', depth), dice.pick(['+', '-']), eb.val(dice.pick([1, 30, 365])))),
    ],
  };

  function cast(kind, depth) {
    const from = kindAmong(CASTS[kind]);
    // Each database reads other odd texts as times, so only those that all do are tried.
    const source =
      from === 'text' && /timestamp|date/.test(kind)
        ? eb.cast(of(kind, depth), 'text')
        : of(from, depth);
    return fallible(eb.cast(source, typeOf(kind)));
  }

  function of(kind, depth = 2) {
    if (depth === 0 || dice.chance(30)) return leaf(kind);
    const next = depth - 1;
    const ordered =
      kind === 'json'
        ? []
        : [
            () => eb.fn('nullif', [of(kind, next), operand(kind, next)]),
            () => eb.fn(dice.pick(['greatest', 'least']), [of(kind, next), operand(kind, next, 0)]),
          ];
    return dice.pick([
      ...(OWN[kind] ?? []),
      () => cast(kind, next),
      () => eb.fn.coalesce(of(kind, next), operand(kind, next, 0)),
      () => {
        const start = eb.case().when(condition(next)).then(of(kind, next));
        return (dice.chance(70) ? start.else(operand(kind, next, 0)) : start).end();
      },
      () => dice.pick([...ordered, () => leaf(kind)])(),
    ])(next);
  }

  function condition(depth = 2) {
    const next = Math.max(0, depth - 1);
    const kind = dice.pick(kinds);
    const operators = [
      '=',
      '=',
      '<>',
      'is distinct from',
      'is not distinct from',
      ...(kind === 'json' ? [] : ['<', '<=', '>', '>=']),
    ];
    const logic =
      depth === 0
        ? []
        : [
            () => eb.and([condition(next), condition(next)]),
            () => eb.or([condition(next), condition(next)]),
            () => eb.not(condition(next)),
          ];
    const made = dice.one(
      ...Array(4).fill(() => eb(of(kind, next), dice.pick(operators), value(kind, 45))),
      () => eb(value(kind, 45), dice.pick(operators), of(kind, next)),
      () => eb(of(kind, next), dice.pick(operators), of(kind, next)),
      () =>
        eb(of(kindAmong(NUMBERS), next), dice.pick(['=', '<', '>=']), of(kindAmong(NUMBERS), next)),
      () =>
        fallible(
          eb(
            leaf(kind),
            '=',
            leaf(dice.pick(kinds.filter((other) => !/time|date/.test(other) || kind !== 'text'))),
          ),
        ),
      () =>
        eb(
          of(kind, next),
          dice.pick(['in', 'not in']),
          dice.some(0, 4, () => anyValueFor(dice, kind, 40)),
        ),
      () =>
        eb(
          of(kind, next),
          dice.pick(['is', 'is not']),
          kind === 'boolean' ? dice.pick([null, true, false]) : null,
        ),
      () => {
        const own = kindAmong(ORDERED);
        return eb.between(of(own, next), value(own, 10), value(own, 10));
      },
      () =>
        eb(
          of(kindAmong(['text', 'text', 'text', 'integer']), next),
          dice.pick(['like', 'not like', 'ilike', 'not ilike']),
          patternOf(dice),
        ),
      () =>
        eb(
          of('text', next),
          dice.pick(['like', 'ilike']),
          contains(dice.pick(['%', '_', '\\', 'a', 'Ä', '0% O', ''])),
        ),
      () =>
        eb(
          jsonStep(next, '->>'),
          dice.pick(['=', '<>']),
          dice.pick(['a', '5', 'true', 'null', 5, true]),
        ),
      () => eb(jsonStep(next, '->>'), dice.pick(['>', '<=']), dice.pick([5, 0, -1.5])),
      () =>
        eb(
          of('timestamp', next),
          dice.pick(['<', '>']),
          sql.raw(dice.pick(['current_timestamp', 'now()', 'current_date'])),
        ),
      ...logic,
      ...logic,
    );
    return eb.parens(made);
  }

  function aggregate() {
    const filtered = (call) => (dice.chance(20) ? call.filterWhere(condition(0)) : call);
    const exact = () => of(kindAmong(['integer', 'decimal']), 1);
    const total = (name) => {
      const call = eb.fn[name](exact());
      return fallible(filtered(dice.chance(15) ? call.distinct() : call));
    };
    return dice.one(
      () => ({ kind: 'integer', expression: filtered(eb.fn.countAll()) }),
      () => ({ kind: 'integer', expression: eb.fn.count(of(kindAmong(ORDERED), 1)).distinct() }),
      () => ({ kind: 'decimal', expression: total('sum') }),
      () => ({ kind: 'decimal', expression: total('avg') }),
      () => ({ kind: 'decimal', expression: eb.fn.coalesce(total('sum'), eb.lit(0)) }),
      () => ({ kind: 'decimal', expression: eb.parens(eb(total('sum'), '/', eb.fn.countAll())) }),
      () => ({
        kind: 'integer',
        expression: eb.fn.sum(eb.case().when(condition(0)).then(1).else(0).end()),
      }),
      ...Array(2).fill(() => {
        const kind = kindAmong(ORDERED);
        return { kind, expression: filtered(eb.fn[dice.pick(['min', 'max'])](of(kind, 1))) };
      }),
    );
  }

  return { columns, kinds, kindAmong, leaf, of, condition, aggregate };
}
