/** A failure whose message says it all, so it is printed without a stack. */
export class BenchError extends Error {}
