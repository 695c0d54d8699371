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
