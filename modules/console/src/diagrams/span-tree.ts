import type { Caller, Span } from '../recording/trace.ts';

export interface Branch {
  span: Span;
  children: Branch[];
}

const endOf = ({ startMs, ms }: Span) => startMs + ms;
const holds = (outer: Span, inner: Span) =>
  outer.startMs <= inner.startMs && inner.startMs < endOf(outer);

/** Puts each span under the sub-request that it ran in, and under the render that began it. */
export function nestSpans(spans: readonly Span[]): Branch[] {
  const branches = spans
    .toSorted((a, b) => a.startMs - b.startMs || b.ms - a.ms)
    .map((span): Branch => ({ span, children: [] }));
  const calls = pairCalls(branches);
  const renders = Map.groupBy(
    branches.filter(({ span }) => span.kind === 'render'),
    ({ span }) => span.caller,
  );
  const placed = new Set<Branch>();

  const parentOf = (span: Span, caller: Caller | undefined): Branch | undefined => {
    if (!caller) return undefined;
    const call = calls.get(caller);
    return (
      renders.get(caller)?.findLast((render) => placed.has(render) && holds(render.span, span)) ??
      // A listener has a context but no span, and a sub-request's span may have been dropped.
      (call && placed.has(call) ? call : parentOf(span, caller.parent))
    );
  };

  const roots: Branch[] = [];
  for (const branch of branches) {
    (parentOf(branch.span, branch.span.caller)?.children ?? roots).push(branch);
    placed.add(branch);
  }
  return roots;
}

/**
 * A sub-request's span knows its caller and its action, but not the context that it ran in. Among
 * several runs of one action by one caller, the times decide.
 */
function pairCalls(branches: Branch[]): Map<Caller, Branch> {
  const firstSpans = new Map<Caller, Span>();
  for (const { span } of branches) {
    for (let at: Caller | undefined = span.caller; at && !firstSpans.has(at); at = at.parent) {
      firstSpans.set(at, span);
    }
  }
  const unpaired = new Set(branches.filter(({ span }) => span.kind === 'call'));
  const pairs = new Map<Caller, Branch>();
  for (const [caller, first] of firstSpans) {
    const begun = [...unpaired].filter(
      ({ span }) =>
        span.caller === caller.parent &&
        span.label === caller.action &&
        span.startMs <= first.startMs,
    );
    // The view of a `call` is rendered only after its span has ended.
    const call = begun.find(({ span }) => holds(span, first)) ?? begun[0];
    if (!call) continue;
    pairs.set(caller, call);
    unpaired.delete(call);
  }
  return pairs;
}
