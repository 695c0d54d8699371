import { repeatedQueries, type Span, type Trace } from '../recording/trace.ts';
import { duration } from '../wording.ts';
import { type Branch, nestSpans } from './span-tree.ts';

const KINDS: Record<Span['kind'], string> = {
  call: 'sub-request',
  query: 'query',
  render: 'render',
  job: 'job added',
  other: 'span',
};

export interface Row {
  kind: Span['kind'] | 'request' | 'send';
  kindName: string;
  label: string;
  /** The whole statement of a query. */
  sql?: string;
  depth: number;
  start: string;
  duration: string;
  /** In percent of the request. */
  left: string;
  width: string;
  /** How often its statement ran in the request, if more than once. */
  times?: number;
  failed?: boolean;
  cached?: boolean;
}

/** A request and its spans as bars on one time axis. */
export function drawWaterfall(trace: Trace) {
  const repeated = repeatedQueries(trace);
  const percent = (ms: number) => ((ms / trace.ms) * 100).toFixed(2);
  const bar = (startMs: number, ms: number) => ({
    start: duration(startMs),
    duration: duration(ms),
    left: percent(startMs),
    width: percent(ms),
  });
  const rowsOf = ({ span, children }: Branch, depth: number): Row[] => {
    const { kind, label, failed, cached } = span;
    const query = kind === 'query' && {
      label: gistOf(label),
      sql: label,
      times: repeated.get(label)?.length,
    };
    const row = { kind, kindName: KINDS[kind], label, depth, failed, cached, ...query };
    return [
      { ...row, ...bar(span.startMs, span.ms) },
      ...children.flatMap((child) => rowsOf(child, depth + 1)),
    ];
  };

  const step = stepFor(trace.ms);
  const label = trace.action ?? trace.path;
  const whole: Row = { kind: 'request', kindName: 'request', label, depth: 0, ...bar(0, trace.ms) };
  const rows = [whole, ...nestSpans(trace.spans).flatMap((root) => rowsOf(root, 1))];
  if (trace.answeredMs !== undefined) {
    const sending = bar(trace.answeredMs, trace.ms - trace.answeredMs);
    rows.push({ kind: 'send', kindName: 'answer', label: 'send the answer', depth: 1, ...sending });
  }
  return {
    rows,
    step: percent(step),
    // A label at the very end would stick out.
    ticks: Array.from({ length: Math.ceil((trace.ms * 0.92) / step) }, (_, at) => ({
      left: percent(at * step),
      label: at === 0 ? '0' : duration(at * step),
    })),
  };
}

/** 1, 2 or 5 times a power of ten, which gives five ticks at most. */
function stepFor(ms: number): number {
  const power = 10 ** Math.floor(Math.log10(ms / 5));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step * 5 >= ms) ?? ms;
}

/** A row has room for the table and the condition, not for the columns. */
const gistOf = (sql: string) =>
  sql
    .replaceAll(/["`]\w+["`]\.(?=["`*])|["`]/g, '')
    .replace(/^select (?!count\(|\* )[^]*? from /i, 'select … from ')
    .replace(/^select count\(\*\) as \w+ /i, 'select count(*) ')
    .replace(/^(insert into \S+) [^]*/i, '$1 …');
