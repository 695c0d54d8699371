import type { CompiledQuery } from 'kysely';
import type { Driver, Row, Statement } from '../drivers/driver.ts';
import { StatementCache } from '../drivers/statement-cache.ts';
import { type MarkedQuery, rawSpansOf } from '../sql/raw-spans.ts';
import { Catalog, type Fact } from './catalog.ts';
import { KEPT_LENGTH, type Plan, planOf } from './plan.ts';
import { Translation } from './translation.ts';

const KEPT_STATEMENTS = 1000;
const KEPT_PLANS_EACH = 16;
const KEPT_FACTS = 10_000;

/** Yields each query that it needs the rows of, and returns what to send. */
export type Planning = Generator<CompiledQuery, Statement, Row[]>;

/** Keeps the plans of statements, and the facts about the schema on which they rest. */
export class Planner {
  readonly #driver: Pick<Driver, 'dialect' | 'mariadb'>;
  readonly #plans = new StatementCache<Plan[]>(KEPT_STATEMENTS);
  #facts = new Map<string, Fact>();

  constructor(driver: Pick<Driver, 'dialect' | 'mariadb'>) {
    this.#driver = driver;
  }

  /** What to send, if that is known without asking the database. */
  ready(query: CompiledQuery): Statement | undefined {
    try {
      const plan = this.#kept(query);
      if (!plan) return undefined;
      const now = performance.now();
      for (const fact of plan.facts) if (fact.expires <= now) return undefined;
      return plan.bind(query);
    } catch {
      // The column may have been widened meanwhile. `plan` looks, and throws again if not.
      return undefined;
    }
  }

  *plan(query: CompiledQuery): Planning {
    const asked = new Set<Fact>();
    for (;;) {
      if (this.#facts.size > KEPT_FACTS) this.forget();
      const known = this.#facts;
      const { dialect, mariadb = false } = this.#driver;
      const t = new Translation(dialect, mariadb, new Catalog(known, dialect, mariadb), query);
      let plan: Plan | undefined;
      let outcome: { statement: Statement } | { error: unknown };
      try {
        plan = this.#kept(query) ?? planOf(t, query);
        outcome = { statement: plan.bind(query) };
      } catch (error) {
        outcome = { error };
      }

      const now = performance.now();
      const inDoubt = t.missedName || 'error' in outcome;
      const due = [...(plan?.facts ?? t.catalog.needed)].filter(
        (fact) => !asked.has(fact) && (fact.expires <= now || (inDoubt && fact.lifeMs < Infinity)),
      );
      const wasComplete = due.every(({ rows }) => rows);
      for (const fact of due) {
        const rows = yield fact.query;
        asked.add(fact);
        if (fact.rows && JSON.stringify(rows) !== JSON.stringify(fact.rows)) this.forget();
        Object.assign(fact, { rows, expires: performance.now() + fact.lifeMs });
      }
      if (!wasComplete || known !== this.#facts) continue;
      if ('error' in outcome) throw outcome.error;
      this.#keep(query, plan!);
      return outcome.statement;
    }
  }

  /** After a change of the schema. */
  forget(): void {
    this.#plans.clear();
    this.#facts = new Map();
  }

  #kept(query: CompiledQuery): Plan | undefined {
    const plans = this.#plans.get(this.#keyOf(query));
    const values = query.parameters;
    return plans?.find(({ assumptions }) =>
      assumptions.every(({ question, answer }) => question(values) === answer),
    );
  }

  #keep(query: CompiledQuery, plan: Plan): void {
    if (query.sql.length > KEPT_LENGTH) return;
    const key = this.#keyOf(query);
    const plans = this.#plans.get(key) ?? this.#plans.add(key, []);
    if (!plans.includes(plan) && plans.unshift(plan) > KEPT_PLANS_EACH) plans.pop();
  }

  /** The text alone shows neither what is raw in it, nor on MySQL in which columns an upsert is to meet. */
  #keyOf(compiled: MarkedQuery): string {
    const { sql, query } = compiled;
    if (!compiled.rawSpans && query.kind === 'SelectQueryNode') return sql;
    const isUpsert =
      this.#driver.dialect === 'mysql' && query.kind === 'InsertQueryNode' && query.onConflict;
    const spans = rawSpansOf(compiled);
    if (!isUpsert && spans.length === 0) return sql;
    return `${sql}\0${spans.join()}${isUpsert ? JSON.stringify(query.onConflict!.columns) : ''}`;
  }
}
