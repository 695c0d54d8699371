const ITEM = /\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:,|$)|([^,]*)(?:,|$)/g;

/** The items of `a,b`, `a, b,`, `"a","b"` or `["a","b"]`. */
export function itemsOf(text: string): string[] {
  const whole = text.trim();
  // Brackets may also belong to an item, as in [::1].
  const isBracketed = /^\[\s*(["'].*|[^[\]]*,[^[\]]*|-?[\d.]*\s*)\]$/s.test(whole);
  return [...(isBracketed ? whole.slice(1, -1) : whole).matchAll(ITEM)].flatMap(
    ([, double, single, plain]) =>
      double?.replace(/\\(["\\/])/g, '$1') ?? single ?? (plain!.trim() || []),
  );
}
