import type { Translator } from '@maxiter/i18n';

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
export function deviceOf(userAgent: string, { t }: Translator): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([pattern]) => new RegExp(pattern).test(userAgent))?.[1],
  );
  if (!browser) return userAgent.slice(0, 40) || t('Unknown');
  return system ? t('{browser} on {system}', { browser, system }) : browser;
}

/** Such as `24 hours`. */
export function durationOf(ms: number, { t }: Translator): string {
  const seconds = Math.floor(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 2) return t('{hours, plural, one {# hour} other {# hours}}', { hours });
  if (minutes >= 1) return t('{minutes, plural, one {# minute} other {# minutes}}', { minutes });
  return t('{seconds, plural, one {# second} other {# seconds}}', { seconds });
}
