import { unsupported } from '../errors.ts';
import type { StoredColumn } from './catalog.ts';
import { type Expression, parseExpression } from './syntax/expression.ts';
import { type Token, isQuery, textOf } from './syntax/tokens.ts';
import { type Term, termOf } from './term.ts';
import type { Translation } from './translation.ts';
import type { Type } from './values/types.ts';

export interface Column {
  name: string;
  type: Type;
  nullable: boolean;
  /** The column of a table that it shows unchanged. */
  stored?: StoredColumn;
  /** What stands for it, where its sub-query has been merged into this one. */
  inline?: Term;
}

/** A table, view or sub-query after `from`. */
export interface Source {
  name: string;
  columns: Column[];
  /** Whether it may have columns besides these. */
  open: boolean;
  /** Whether an outer join may fill it with nulls. */
  optional?: boolean;
  /** Whether `using` has made one column of two, so that `*` gives fewer. */
  merged?: boolean;
}

export interface Output extends Column {
  term: Term;
}

/** A translated select, whose columns its user may still convert. */
export interface Query {
  outputs: Output[];
  /** Whether `outputs` may lack columns, or have them in other places. */
  open: boolean;
  /** Whether it cannot give more than one row. */
  single: boolean;
  limited: boolean;
  /** `finish` is not asked if the query is open. */
  print(finish?: Finish): string;
}

/** Gives the SQL for a query's column. */
export type Finish = (term: Term, at: number) => string;

/** Expressions and selects contain each other, so each reaches the other through this. */
export interface Grammar {
  term(level: Level, expression: Expression, foreign: boolean): Term;
  query(level: Level, tokens: Token[], place: QueryPlace): Query;
}

export interface QueryPlace {
  /** Whether it gives the value of an expression. */
  scalar?: boolean;
  /** Whether its rows go straight to the caller. */
  final?: boolean;
  /** Whether it stands in `from`. */
  derived?: boolean;
  /** Is told the columns of a union's first select, to which the others may refer. */
  onFirst?(first: Query): void;
}

/** The names that the expressions of one query can use. */
export class Level {
  readonly t: Translation;
  readonly sources: Source[] = [];
  /** What `with` has defined here. */
  readonly tables = new Map<string, Source>();
  /** The selected columns, for the clauses that may use their names. */
  aliases: Output[] = [];
  /** The columns that `where` has shown not to be null. */
  readonly present = new Set<Column>();
  /** The names of the columns that expressions have used, or may have. */
  readonly used = new Set<string>();
  aggregated = false;
  windowed = false;
  /** The order and limit of a sub-query that has been merged into this one's aggregate. */
  gathering = { order: '', limit: '' };
  /** Set while an order is translated that goes into MySQL's `group_concat`. */
  gathers = false;
  /** Set around a sub-query in `from`, which on MariaDB cannot see the queries around it. */
  sealed = false;
  /** Whether it lies within a sub-query in `from` or `with`. */
  isDerived: boolean;
  readonly #outer: Level | undefined;
  readonly #grammar: Grammar;

  constructor(t: Translation, grammar: Grammar, outer?: Level) {
    this.t = t;
    this.#grammar = grammar;
    this.#outer = outer;
    this.isDerived = outer?.isDerived ?? false;
  }

  inner(): Level {
    return new Level(this.t, this.#grammar, this);
  }

  /** A level with this one's surroundings, but without its sources. */
  beside(): Level {
    const level = new Level(this.t, this.#grammar, this.#outer);
    for (const [name, table] of this.tables) level.tables.set(name, table);
    level.sealed = this.t.mariadb;
    level.isDerived = true;
    return level;
  }

  parse(tokens: Token[]): Expression {
    return parseExpression(tokens, this.t.dialect);
  }

  /** It is `foreign` where it goes to a function or operator that is the database's own. */
  term(expression: Expression, foreign = false): Term {
    return this.#grammar.term(this, expression, foreign);
  }

  query(tokens: Token[], place: QueryPlace = {}): Query {
    return this.#grammar.query(this, tokens, place);
  }

  /** Tokens as they were written, but if `deep` for the selects among them. */
  verbatim(tokens: Token[], deep = true): string {
    return textOf(tokens, (token) => {
      if (token.kind === 'word' || token.kind === 'name') this.used.add(token.value.toLowerCase());
      if (token.kind === 'parameter') return this.t.slot(Number(token.value));
      return deep && token.text === '(' && isQuery(token.inner)
        ? `(${this.query(token.inner).print()})`
        : undefined;
    });
  }

  table(name: string): Source | undefined {
    return this.tables.get(name.toLowerCase()) ?? this.#outer?.table(name);
  }

  source(name: string): Source | undefined {
    return this.sources.find((it) => this.t.sameName(it.name, name)) ?? this.#outer?.source(name);
  }

  hasColumn(name: string): boolean {
    return this.sources.some(({ columns }) => columns.some((it) => this.t.sameName(it.name, name)));
  }

  find(path: Token[]): { column: Column; source?: Source } | undefined {
    const [name, table] = path.map((token) => this.t.nameIn(token)).reverse();
    return this.#find(name!, table);
  }

  /** The term for a column, given the SQL that names it. */
  read(sql: string, column: Column, source?: Source, tidy = true): Term {
    if (column.inline) return column.inline;
    const { type, stored } = column;
    const nullable = (column.nullable || source?.optional === true) && !this.present.has(column);
    // The collation of MariaDB's JSON does not mix with that of its text.
    if (tidy && this.t.mariadb && type.kind === 'json')
      return termOf(`cast(${sql} as char)`, type, nullable);
    const untidy = tidy && stored !== undefined && this.t.catalog.isUntidy(stored);
    return termOf(untidy ? `mx_tidy(${sql}, '${JSON.stringify(type)}')` : sql, type, nullable);
  }

  #find(name: string, table: string | undefined): { column: Column; source?: Source } | undefined {
    const { t } = this;
    const sources = this.sources.filter((it) => table === undefined || t.sameName(it.name, table));
    for (const source of sources) {
      const column = source.columns.find((it) => t.sameName(it.name, name));
      if (!column) continue;
      this.used.add(name.toLowerCase());
      return { column, source };
    }
    if (sources.some(({ open }) => open || table !== undefined)) return undefined;

    const alias = this.aliases.find((it) => table === undefined && t.sameName(it.name, name));
    if (alias) {
      // MySQL's `having` knows the selected names but not what they are made of, and PostgreSQL's the reverse.
      const inline = t.dialect === 'mysql' ? undefined : alias.term;
      return { column: { name, type: alias.type, nullable: alias.nullable, inline } };
    }
    const found = this.#outer && this.#outer.#find(name, table);
    if (!found || !this.sealed) return found;
    throw unsupported(
      `MariaDB does not let a sub-query in "from", or one with a limit after "in", use "${name}" of the query around it`,
      'Join the tables, or use two queries',
    );
  }
}
