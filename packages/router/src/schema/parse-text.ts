const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d{1,100}$/;
const WEEK = /^(\d{4})-W(\d\d)$/;
// A `+` that was not encoded arrives as a space.
const DATE =
  /^(\d{4}-\d\d)(?:(-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+ -]\d\d(?::?\d\d)?)?)?)?$/i;
const DAY_MS = 86_400_000;

/** Each gives undefined for text that is not such a value. The text comes trimmed. */
export const PARSERS: Record<string, (text: string) => unknown> = {
  number(text) {
    const value = NUMBER.test(text) ? Number(text) : Number.NaN;
    const rounded = INTEGER.test(text) && !Number.isSafeInteger(value);
    return Number.isFinite(value) && !rounded ? value : undefined;
  },
  bigint: (text) => (INTEGER.test(text) ? BigInt(text) : undefined),
  boolean(text) {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    return /^(false|off|no|0)$/i.test(text) ? false : undefined;
  },
  date: parseDate,
};

/** Reads what date, month, week and datetime-local inputs send, and ISO 8601. No zone means UTC. */
export function parseDate(text: string): Date | undefined {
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
