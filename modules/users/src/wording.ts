// Browsers name their ancestors too, so the order matters.
const BROWSERS = {
  Edg: 'Edge',
  OPR: 'Opera',
  'Firefox|FxiOS': 'Firefox',
  'Chrome|CriOS': 'Chrome',
  Safari: 'Safari',
};
const SYSTEMS = {
  Android: 'Android',
  'iPhone|iPad': 'iOS',
  Windows: 'Windows',
  Macintosh: 'macOS',
  CrOS: 'ChromeOS',
  Linux: 'Linux',
};

/** Such as `Firefox on Linux`. */
export function deviceOf(userAgent: string): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([pattern]) => new RegExp(pattern).test(userAgent))?.[1],
  );
  if (!browser) return userAgent.slice(0, 40) || 'Unknown';
  return system ? `${browser} on ${system}` : browser;
}

/** Such as `24 hours`. */
export function durationOf(ms: number): string {
  const [size, unit] =
    ms >= 2 * 3_600_000
      ? [3_600_000, 'hour']
      : ms >= 60_000
        ? [60_000, 'minute']
        : [1000, 'second'];
  return new Intl.NumberFormat('en', { style: 'unit', unit, unitDisplay: 'long' }).format(
    Math.floor(ms / size),
  );
}
