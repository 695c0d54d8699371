import { invalid } from './invalid.ts';

/** Each at the index of its number in RFC 5424. */
export const LEVELS = [
  'emergency',
  'alert',
  'critical',
  'error',
  'warn',
  'notice',
  'info',
  'debug',
] as const;

/** A severity of RFC 5424, from `emergency` (0) to `debug` (7). `warn` is its Warning. */
export type Level = (typeof LEVELS)[number];

const SILENT = -1;
const SEVERITIES = new Map<string | number, number>([
  ...LEVELS.flatMap((name, n) => [name, n, String(n)].map((key) => [key, n] as const)),
  ...Object.entries({ emerg: 0, crit: 2, fatal: 2, err: 3, warning: 4, informational: 6 }),
  ...Object.entries({ trace: 7, silent: SILENT, off: SILENT, none: SILENT }),
]);

/** The number of a level, however it is spelt. `silent` is below them all. */
export function severityOf(level: string | number): number {
  const severity = SEVERITIES.get(level) ?? SEVERITIES.get(String(level).trim().toLowerCase());
  if (severity !== undefined) return severity;
  throw invalid(`"${level}" is no log level. Use one of ${LEVELS.join(', ')} (0 to 7), or silent.`);
}

/** Reads `info,news=debug`, and gives the least severe level that an instance writes. */
export function parseThresholds(setting: string | number = ''): (instance: string) => number {
  const thresholds = new Map([['', severityOf('info')]]);
  for (const part of String(setting).split(',')) {
    if (part.trim() === '') continue;
    const at = part.indexOf('=');
    thresholds.set(part.slice(0, Math.max(at, 0)).trim(), severityOf(part.slice(at + 1)));
  }
  const of = (name: string): number =>
    thresholds.get(name) ?? of(name.slice(0, Math.max(name.lastIndexOf('/'), 0)));
  return of;
}
