/** An exact number: `units` divided by ten to the power of `scale`. */
export interface Decimal {
  units: bigint;
  scale: number;
}

// Far beyond any column, and small enough that no text makes much work.
const MAX_DIGITS = 1000;

const tenTo = (power: number) => 10n ** BigInt(power);
const abs = (units: bigint) => (units < 0n ? -units : units);

/** A float counts as the shortest decimal that gives it back. */
export function parseDecimal(value: unknown): Decimal | undefined {
  if (typeof value === 'bigint') return { units: value, scale: 0 };
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value);
  if (text.length > MAX_DIGITS) return undefined;
  const parts = /^[ \t-\r]*([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?[ \t-\r]*$/i.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction = '', exponent = 0] = parts;
  const scale = fraction.length - Number(exponent);
  if (Math.abs(scale) > MAX_DIGITS) return undefined;
  const units = BigInt(`${sign}${whole}${fraction}`);
  return scale < 0 ? { units: units * tenTo(-scale), scale: 0 } : { units, scale };
}

export function formatDecimal({ units, scale }: Decimal): string {
  const digits = String(abs(units)).padStart(scale + 1, '0');
  const text = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return units < 0n ? `-${text}` : text;
}

/** Halves go away from zero. */
function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const size = (2n * abs(dividend) + abs(divisor)) / (2n * abs(divisor));
  return dividend < 0n === divisor < 0n ? size : -size;
}

/** Rounds or pads to `places`. A negative number of them rounds to tens, hundreds and so on. */
export function rescale({ units, scale }: Decimal, places: number): Decimal {
  if (places >= scale) return { units: units * tenTo(places - scale), scale: places };
  const rounded = roundedQuotient(units, tenTo(scale - places));
  return places < 0
    ? { units: rounded * tenTo(-places), scale: 0 }
    : { units: rounded, scale: places };
}

function aligned(a: Decimal, b: Decimal): [bigint, bigint, number] {
  const scale = Math.max(a.scale, b.scale);
  return [rescale(a, scale).units, rescale(b, scale).units, scale];
}

export function add(a: Decimal, b: Decimal): Decimal {
  const [first, second, scale] = aligned(a, b);
  return { units: first + second, scale };
}

export const negate = ({ units, scale }: Decimal): Decimal => ({ units: -units, scale });

export const multiply = (a: Decimal, b: Decimal): Decimal => ({
  units: a.units * b.units,
  scale: a.scale + b.scale,
});

export function divide(a: Decimal, b: Decimal, places: number): Decimal {
  const [dividend, divisor] = aligned(a, b);
  return { units: roundedQuotient(dividend * tenTo(places), divisor), scale: places };
}

export function remainder(a: Decimal, b: Decimal): Decimal {
  const [dividend, divisor, scale] = aligned(a, b);
  return { units: dividend % divisor, scale };
}

export function floor({ units, scale }: Decimal): Decimal {
  const one = tenTo(scale);
  return { units: units / one - (units % one < 0n ? 1n : 0n), scale: 0 };
}

export function compare(a: Decimal, b: Decimal): number {
  const [first, second] = aligned(a, b);
  return Number(first > second) - Number(first < second);
}

export const digitsOf = ({ units }: Decimal) => String(abs(units)).length;

/** The number as an integer of 64 bits, if it is one. */
export function asInteger({ units, scale }: Decimal): bigint | undefined {
  const one = tenTo(scale);
  const whole = units / one;
  return units % one === 0n && BigInt.asIntN(64, whole) === whole ? whole : undefined;
}

/** The integer or float that SQLite would hold. */
export const nearest = (number: Decimal): bigint | number =>
  asInteger(number) ?? Number(formatDecimal(number));

export function fitsSqlite(number: Decimal): boolean {
  const held = parseDecimal(nearest(number));
  return held !== undefined && compare(held, number) === 0;
}

/** A stored decimal with `places`, to which SQLite may never have rounded it. */
export function storedDecimal(value: unknown, places: number): Decimal | undefined {
  const number = parseDecimal(value);
  if (!number) return undefined;
  const isRagged = typeof value === 'number' && number.scale > places && places <= 100;
  return isRagged ? parseDecimal(value.toFixed(places)) : rescale(number, places);
}
