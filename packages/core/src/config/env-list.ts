const ITEM = /\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:,|$)|([^,]*)(?:,|$)/g;

/** The items of `a,b`, `a, b,`, `"a","b"` or `["a","b"]`. */
export function itemsOf(text: string): unknown[] {
  const whole = text.trim();
  const list = parseGroup(whole);
  // Numbers are converted like any text, so that none is rounded in silence.
  if (Array.isArray(list) && !list.some((item) => typeof item === 'number')) return list;
  // Brackets may also belong to an item, as in [::1].
  const isBracketed = /^\[\s*(["'].*|[^[\]]*,[^[\]]*|-?[\d.]*\s*)\]$/s.test(whole);
  return [...(isBracketed ? whole.slice(1, -1) : whole).matchAll(ITEM)].flatMap(
    ([, double, single, plain]) =>
      double?.replace(/\\(["\\/])/g, '$1') ?? single ?? (plain!.trim() || []),
  );
}

/** Undefined for what is no JSON object or list. */
export function parseGroup(text: string | Blob): unknown {
  try {
    return /^\s*[[{]/.test(String(text)) ? JSON.parse(String(text)) : undefined;
  } catch {
    return undefined;
  }
}
