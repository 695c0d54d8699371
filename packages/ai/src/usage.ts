interface Counts {
  total?: number;
  cacheRead?: number;
  reasoning?: number;
}

/** What the results of the five kinds of model may hold. */
interface Measured {
  usage?: { tokens?: number; inputTokens?: Counts | number; outputTokens?: Counts | number };
  finishReason?: { unified?: string };
  images?: unknown[];
  durationInSeconds?: number;
}

const totalOf = (counts?: Counts | number) => (typeof counts === 'object' ? counts?.total : counts);

/** The figures of a result, for the log. Nothing that was said is among them. */
export function usageOf(result: unknown): object {
  const { usage, finishReason, images, durationInSeconds }: Measured = Object(result);
  return {
    // The logger hides any field whose name ends in "tokens".
    usage: {
      input: totalOf(usage?.inputTokens) ?? usage?.tokens,
      cached: (usage?.inputTokens as Counts | undefined)?.cacheRead,
      output: totalOf(usage?.outputTokens),
      reasoning: (usage?.outputTokens as Counts | undefined)?.reasoning,
    },
    finishReason: finishReason?.unified,
    images: images?.length,
    audioSeconds: durationInSeconds,
  };
}
