const MAX_FORMATS = 200;

/** Making a format costs far more than using it. They depend on nothing but their key. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** In UTC unless the options name a zone, so that a page is the same from every server. */
export function formatDate(
  value: Date | string | number | null | undefined,
  locale = 'en',
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' },
): string {
  if (value === null || value === undefined) return '';
  const key = locale + JSON.stringify(options);
  if (!formats.has(key)) {
    if (formats.size >= MAX_FORMATS) formats.clear();
    formats.set(
      key,
      new Intl.DateTimeFormat(locale, { ...options, timeZone: options.timeZone ?? 'UTC' }),
    );
  }
  return formats.get(key)!.format(new Date(value));
}
