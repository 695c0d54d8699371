/** One run of an action within a request. The request's own has no parent. */
export interface Caller {
  action: string;
  parent: Caller | undefined;
}

export interface Span {
  kind: 'call' | 'query' | 'render' | 'job' | 'other';
  /** The action, the SQL without its values, the view or the job. */
  label: string;
  /** Where it was begun. */
  caller: Caller;
  /** From the start of the request. */
  startMs: number;
  ms: number;
  failed: boolean;
  cached: boolean;
}

/** All that is kept of a request. */
export interface Trace {
  id: string;
  method: string;
  path: string;
  action: string | undefined;
  /** Undefined if the client left before the answer. */
  status: number | undefined;
  at: Date;
  ms: number;
  /** When the answer was ready to be sent, from the start. */
  answeredMs: number | undefined;
  spans: Span[];
  /** How many spans were beyond the limit. */
  dropped: number;
}

const TRANSACTION = /^\s*(begin|start|commit|rollback|savepoint|release)\b/i;

/** The statements that ran more than once, whatever their values; the most frequent first. */
export function repeatedQueries({ spans }: Trace): Map<string, Span[]> {
  const queries = spans.filter(({ kind, label }) => kind === 'query' && !TRANSACTION.test(label));
  return new Map(
    [...Map.groupBy(queries, ({ label }) => label)]
      .filter(([, same]) => same.length > 1)
      .sort(([, a], [, b]) => b.length - a.length),
  );
}
