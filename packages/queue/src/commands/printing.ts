/** A job's error may quote what a user typed, and a terminal would obey the control codes in it. */
const printable = (text: string) => text.replaceAll(/[^\P{Cc}\n]/gu, ' ');

type Cell = string | number | Date | undefined;

/** Lines of aligned columns. */
export function table(head: string[], rows: Cell[][]): string {
  const textOf = (cell: Cell) =>
    cell instanceof Date ? cell.toISOString() : printable(String(cell ?? '')).split('\n')[0]!;
  const lines = [head, ...rows].map((row) => row.map(textOf));
  const widths = head.map((_, at) =>
    lines.reduce((most, row) => Math.max(most, row[at]!.length), 0),
  );
  const lineOf = (row: string[]) => row.map((cell, at) => cell.padEnd(widths[at]!)).join('  ');
  return lines.map((row) => lineOf(row).trimEnd()).join('\n');
}

/** JSON that also has a form for what a payload may hold beyond it. */
export function json(value: unknown, indent?: number): string {
  function replace(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const it = this[key];
    if (ArrayBuffer.isView(it))
      return Buffer.from(it.buffer, it.byteOffset, it.byteLength).toString('base64');
    if (it instanceof Map || it instanceof Set) return [...it];
    return typeof it === 'bigint' || it instanceof RegExp ? String(it) : converted;
  }
  const escape = (code: string) => `\\u00${code.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, replace, indent).replaceAll(/[\x7f-\x9f]/g, escape);
}

export const jobs = (count: number) => `${count} ${count === 1 ? 'job' : 'jobs'}`;
