import type { Shape } from './shape.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d{1,100}$/;
/** Ten in English, and ten thousand in German. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const WEEK = /^(\d{4})-W(\d\d)$/;
// A `+` that was not encoded arrives as a space.
const DATE =
  /^(\d{4}-\d\d)(?:(-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+ -]\d\d(?::?\d\d)?)?)?)?$/i;
const DAY_MS = 86_400_000;

/** Each gives undefined for text that is not such a value. The text comes trimmed. */
export const PARSERS: Record<string, (text: string, shape?: Shape) => unknown> = {
  number(text, shape) {
    const value = NUMBER.test(text) ? Number(text) : Number.NaN;
    const rounded = INTEGER.test(text) && !Number.isSafeInteger(value);
    const ambiguous = shape?.isWhole && THOUSANDS.test(text);
    return Number.isFinite(value) && !rounded && !ambiguous ? value : undefined;
  },
  bigint: (text) => (INTEGER.test(text) ? BigInt(text) : undefined),
  boolean(text) {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    return /^(false|off|no|0)$/i.test(text) ? false : undefined;
  },
  date: parseDate,
};

/** One text as the shape's type; undefined for a blank, and itself if it is no such value. */
export function parseText(value: string, shape: Shape): unknown {
  const { types, format, switchValues } = shape;
  const text = value.trim();
  if (switchValues && !types.has('boolean') && /^(true|false)$/.test(text))
    return switchValues[Number(text === 'true')];
  if (
    types.has('string') &&
    (value === '' ? shape.takesBlank : (shape.choices?.includes(value) ?? true))
  ) {
    if (format === 'email' || format === 'uri' || format === 'date') return text;
    const zoneless = format === 'date-time' && !/:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.test(value);
    return (zoneless && instantText(text, shape)) || value;
  }
  if (text === '') return types.has('null') ? null : undefined;
  for (const type of types) {
    const parsed = PARSERS[type]?.(text, shape);
    if (parsed !== undefined) return parsed;
  }
  return refusedBy(shape, value);
}

/** With as many digits as the schema asks for. */
function instantText(text: string, shape: Shape): string | undefined {
  const full = parseDate(text)?.toISOString();
  const forms = full && [full, full.replace('.000Z', 'Z'), full.replace(':00.000Z', 'Z')];
  return forms && (forms.find((each) => shape.suits(each)) ?? full);
}

/** What to give the schema for a text that is not of its type. One that coerces would guess. */
export function refusedBy({ coerces, preprocess, types }: Shape, text: string): unknown {
  if (!coerces || preprocess) return text;
  if (types.has('date')) return isSpelledDate(text) ? text : new Date(Number.NaN);
  return types.has('number') && !/^\s*0[xob]/i.test(text) ? Number.NaN : text;
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Other forms that can be read in one way only: `Sun, 08 Mar 2026`, `2026/03/08`, `03/25/2026`. */
function isSpelledDate(text: string): boolean {
  if (text.length > 100) return false;
  const parts: string[] =
    text
      .toLowerCase()
      .replace(/t?\d\d?:[\d:.]+|(?<=\s|gmt|utc)[+-]\d{4}\b/g, ' ')
      .match(/\d+|[a-z]{3,}/g) ?? [];
  const named = parts.map((part) => MONTHS.indexOf(part.slice(0, 3))).find((at) => at !== -1);
  const year = parts.find((part) => /^\d{4}$/.test(part));
  const [first = 1, second = 1] = parts.filter((part) => /^\d\d?$/.test(part)).map(Number);
  // Without a name, the month is known only after the year, or before a day above 12.
  if (!year || (named === undefined && parts[0] !== year && second <= 12)) return false;
  const [month, day] = named === undefined ? [first - 1, second] : [named, first];
  return new Date(Date.UTC(Number(year), month, day)).getUTCMonth() === month;
}

/** Reads what date, month, week and datetime-local inputs send, and ISO 8601. No zone means UTC. */
function parseDate(text: string): Date | undefined {
  const [, weekYear, week] = WEEK.exec(text) ?? [];
  if (weekYear) {
    const fourth = new Date(`${weekYear}-01-04`);
    const monday = +fourth + ((Number(week) - 1) * 7 - ((fourth.getUTCDay() + 6) % 7)) * DAY_MS;
    const inYear = new Date(monday + 3 * DAY_MS).getUTCFullYear() === Number(weekYear);
    return inYear ? new Date(monday) : undefined;
  }
  const [, month, day = '-01', time = '00:00', zone = 'Z'] = DATE.exec(text) ?? [];
  // Date itself would take February 30 for a day in March.
  if (!month || new Date(month + day).getUTCDate() !== -Number(day)) return undefined;
  const offset = /z/i.test(zone)
    ? 'Z'
    : `${zone[0] === '-' ? '-' : '+'}${zone.slice(1, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const date = new Date(`${month}${day}T${time}${offset}`);
  return Number.isNaN(+date) ? undefined : date;
}
