// The callers give the titles and the assertions.
/* oxlint-disable vitest/valid-title, vitest/expect-expect */
import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { it } from 'vitest';

const FACTOR = Number(process.env.FUZZ_FACTOR || 1);
const SEED = Number(process.env.FUZZ_SEED || 1);
const LONG = 300_000;
const HANG_MS = 10_000;

/** A test that `check` passes for generated values. `FUZZ_FACTOR` multiplies their number. */
export function fuzz(name, arbitrary, check, runs = 500) {
  it(name, { timeout: 60_000 * FACTOR }, () => holds(arbitrary, check, runs));
}

/** The same, inside a test that has something to set up first. */
export function holds(arbitrary, check, runs = 200) {
  const property = fc.asyncProperty(arbitrary, async (value) => void (await check(value)));
  return fc.assert(property, { seed: SEED, numRuns: runs * FACTOR });
}

/** Text made of a grammar's own pieces, which gets much further into a parser than noise does. */
export function textOf(pieces, maxLength = 10) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 12 },
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  return fc.array(piece, { maxLength, size: 'max' }).map((all) => all.join(''));
}

/**
 * A test that `parse` ends on long, repetitive text. Linear work takes milliseconds at this length
 * and quadratic work most of a minute, so a busy machine does not change the verdict.
 */
export function fuzzLength(name, pieces, parse) {
  const parts = fc.tuple(textOf(pieces, 3), textOf(pieces, 2).filter(Boolean), textOf(pieces, 2));
  const property = fc.property(parts, ([start, unit, end]) => {
    withoutHanging(() => parse(start + unit.repeat(LONG / unit.length) + end));
  });
  it(name, { timeout: 60_000 * FACTOR }, () =>
    fc.assert(property, { seed: SEED, numRuns: 30 * FACTOR, endOnFailure: true }),
  );
}

/** A test's own timeout cannot interrupt a loop or a regular expression; this can. */
export function withoutHanging(work) {
  return runInNewContext('work()', { work }, { timeout: HANG_MS });
}

/** Gives the result, or undefined if `isRefusal` accepts what was thrown. */
export function unlessRefused(isRefusal, work) {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return undefined;
  }
}
