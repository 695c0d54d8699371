/** A mistake in the logger's options. */
export const invalid = (message: string): RangeError =>
  Object.assign(new RangeError(message), { code: 'MX_LOG_INVALID' });

/** Checks a count or a duration. The default `max` is the longest that a timer can wait. */
export function wholeNumber(name: string, value: number, min: number, max = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalid(`${name} must be a whole number from ${min} to ${max}, without a unit.`);
}
