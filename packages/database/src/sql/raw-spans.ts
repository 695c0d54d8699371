import type { CompiledQuery, RawNode } from 'kysely';

/** A query that knows which parts of its text were written by hand. */
export interface MarkedQuery extends CompiledQuery {
  /** The start and end of each such part in turn. */
  rawSpans?: number[];
}

const JSON_HELPER = /^(?:json_(?:build_)?object\(\0\)|\(select [^]*\0 as (?:agg|obj)\))$/;

/** Kysely's JSON helpers are raw SQL for one database, but are meant as part of the query builder. */
export const isJsonHelper = ({ sqlFragments, parameters }: RawNode) =>
  parameters.length > 0 &&
  sqlFragments[0]!.includes('json') &&
  JSON_HELPER.test(sqlFragments.join('\0'));

export function rawSpansOf({ sql, query, rawSpans }: MarkedQuery): number[] {
  return rawSpans ?? (query.kind === 'RawNode' ? [0, sql.length] : []);
}
