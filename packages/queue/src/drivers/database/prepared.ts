import type { QueueDatabase } from '../../tables.ts';

type Compiled = Extract<Parameters<QueueDatabase['executeQuery']>[0], { sql: string }>;

interface Builder<Row> {
  compile(): Compiled;
  execute(): Promise<Row[]>;
}

export type Prepared<Values, Row> = (
  values: Values,
) => Promise<{ rows: Row[]; insertId?: bigint; numAffectedRows?: bigint }>;

/**
 * Compiles a query once, since building one costs more than SQLite takes to run it. `build` gets
 * a stand-in for each value, and may only hand those to the builder.
 */
export function prepare<Values extends object, Row>(
  db: QueueDatabase,
  build: (values: Values) => Builder<Row>,
): Prepared<Values, Row> {
  const MARK = '\0';
  const standIns = new Proxy({} as Values, { get: (_, key: string) => MARK + key });
  let compiled: Compiled | undefined;
  let readers: ((values: Values) => unknown)[];

  return (values: Values) => {
    if (!compiled) {
      compiled = build(standIns).compile();
      readers = compiled.parameters.map((fixed) => {
        if (typeof fixed !== 'string' || !fixed.startsWith(MARK)) return () => fixed;
        const key = fixed.slice(1) as keyof Values;
        return (given) => given[key];
      });
    }
    return db.executeQuery<Row>({ ...compiled, parameters: readers.map((read) => read(values)) });
  };
}
