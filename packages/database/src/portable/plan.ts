import { crc32 } from 'node:zlib';
import type { CompiledQuery } from 'kysely';
import type { Dialect } from '../database-url.ts';
import type { Statement } from '../drivers/driver.ts';
import type { Decode } from '../drivers/values.ts';
import { limitError } from '../errors.ts';
import { rawSpansOf } from '../sql/raw-spans.ts';
import type { Fact } from './catalog.ts';
import { translateExpression } from './expressions/translate-expression.ts';
import { Level, type Query } from './level.ts';
import { translateStatement } from './statements/translate-statement.ts';
import { is, tokenize } from './syntax/tokens.ts';
import { type Assumption, MARK, type Slot, type Translation } from './translation.ts';
import { decoderOf } from './values/decoders.ts';
import { literalOf } from './values/literals.ts';

/** The most placeholders in a statement. Beyond them, values are written into its text. */
const MAX_PARAMETERS = { sqlite: 32_766, postgres: 65_535, mysql: 65_535 };

const SIMULTANEOUSLY =
  "set statement sql_mode = concat(@@sql_mode, ',SIMULTANEOUS_ASSIGNMENT') for ";

const GRAMMAR = { term: translateExpression, query: translateStatement };

/** How one statement is sent, for all values of which its assumptions hold. */
export interface Plan {
  facts: Fact[];
  assumptions: Assumption[];
  bind(query: CompiledQuery): Statement;
}

/** A longer statement is a bulk write or has a long list, and seldom comes again. */
export const KEPT_LENGTH = 50_000;

/** Rewrites a statement so that it gives PostgreSQL's result on the translation's database. */
export function planOf(t: Translation, given: CompiledQuery): Plan {
  const { sql } = given;
  const read = sql.includes(MARK) ? undefined : tokenize(sql, t.dialect, rawSpansOf(given));
  const first = read?.tokens[0];
  const isKnown = is(first, 'select', 'insert', 'replace', 'update', 'delete', 'with', '(');
  const { assumptions } = t;
  if (!read || !isKnown || t.ask(({ length }) => length !== read.parameters)) {
    return { facts: [], assumptions, bind: (query) => query };
  }

  let query: Query;
  let text: string;
  try {
    query = new Level(t, GRAMMAR).query(read.tokens, { final: true });
    text = first!.space + (t.needsSimultaneous ? SIMULTANEOUSLY : '') + query.print();
  } catch (error) {
    if (!(error instanceof RangeError) || !/call stack/.test(error.message)) throw error;
    throw limitError(
      'A query nests its conditions or calculations too deeply. Use "in" with a list, or split it.',
    );
  }

  const { dialect, rivalKey } = t;
  const pieces = text.split(MARK);
  const slots: Slot[] = [];
  const numbers = new Map<string, number>();
  const placed = pieces.map((piece, at) => {
    if (at % 2 === 0) return piece;
    // Only PostgreSQL's placeholders have numbers, and so can stand twice.
    if (dialect !== 'postgres' || !numbers.has(piece))
      numbers.set(piece, slots.push(t.slots[Number(piece)]!));
    return dialect === 'postgres' ? `$${numbers.get(piece)}` : '?';
  });
  const decoders = decodersOf(query, dialect);
  const facts = [...t.catalog.needed];

  if (slots.length <= MAX_PARAMETERS[dialect]) {
    const sent = placed.join('') + stampOf(t, slots) + read.tail;
    const bind: Plan['bind'] = ({ query: node, queryId, parameters: values }) => ({
      sql: sent,
      parameters: slots.map((slot) => valueOf(slot, values)),
      query: node,
      queryId,
      decoders,
      rivalKey,
      once: sql.length > KEPT_LENGTH,
    });
    return { facts, assumptions, bind };
  }
  const all = t.slots;
  const bind: Plan['bind'] = (sent) => {
    const filled = pieces.map((piece, at) =>
      at % 2 === 0 ? piece : literalOf(valueOf(all[Number(piece)]!, sent.parameters), dialect),
    );
    return { ...sent, sql: filled.join(''), parameters: [], decoders, rivalKey, once: true };
  };
  return { facts, assumptions, bind };
}

/**
 * A server keeps the types that it once gave a prepared statement's placeholders, even when the
 * columns change. This comment makes it another statement then.
 */
function stampOf({ dialect, catalog, assumptions }: Translation, slots: Slot[]): string {
  if (dialect === 'sqlite' || slots.length === 0) return '';
  const shapes = dialect === 'mysql' ? assumptions.map(({ answer }) => answer) : [];
  const basis = JSON.stringify([[...catalog.needed].map(({ rows }) => rows), shapes]);
  return ` /* ${crc32(basis).toString(36)} */`;
}

const valueOf = ({ index, convert }: Slot, values: readonly unknown[]) =>
  convert ? convert(values[index]) : values[index];

/** The drivers know the types of a table's columns. This tells them those of computed ones. */
function decodersOf({ outputs }: Query, dialect: Dialect): Statement['decoders'] {
  const decoders = new Map<string, Decode | undefined>();
  for (const { name, type, stored } of outputs) {
    const isNative = dialect === 'postgres' && type.kind !== 'decimal' && !type.built;
    if (stored || isNative || type.kind === 'unknown') decoders.delete(name);
    else decoders.set(name, decoderOf(type));
  }
  return decoders.size > 0 ? decoders : undefined;
}
