/** Cuts text to a length. The result is a copy, since a slice would keep the whole in memory. */
export const clip = (text: string, length: number): string =>
  text.length <= length ? text : Buffer.from(`${text.slice(0, length - 1)}…`).toString();

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

const UNITS = [
  [86_400_000, 'd'],
  [3_600_000, 'h'],
  [60_000, 'min'],
  [1000, 's'],
] as const;

/** Such as `0.42 ms`, `128 ms` or `1.5 min`. */
export function duration(ms: number): string {
  const [size, unit] = UNITS.find(([each]) => ms >= each) ?? [1, 'ms'];
  const amount = ms / size;
  return `${Number(amount.toFixed(amount < 1 ? 2 : amount < 100 ? 1 : 0))} ${unit}`;
}

export function size(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  return bytes < 2 ** 20 ? `${Math.round(bytes / 1024)} KiB` : `${Math.round(bytes / 2 ** 20)} MiB`;
}

export const asJson = (value: unknown): string | undefined =>
  JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item), 2);

/** Whether every word of a search occurs in one of the texts. */
export function matches(search: string, ...texts: (string | undefined)[]): boolean {
  const all = texts.join('\n').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
