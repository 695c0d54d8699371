/** Escapes that stay as they are, or a quotation as ICU reads it: its text, and its end if it has one. */
const QUOTATION = /''|'#'|'([{}<>](?:''|[^'])*)('?)/g;
const VALUE = /\{\s*([\p{L}\p{M}\p{N}_]+)\s*[,}]/gu;

const namesWithin = (text = '') => [...text.matchAll(VALUE)].map(([, name]) => name!.normalize());

/** To ICU, the apostrophe of `l'{name}` would begin a quotation and swallow the value. */
export const keepElisions = (text: string): string =>
  text.replace(/(?<=[\p{L}\p{M}])'(?=\{\w|<\p{L})/gu, "''");

/** `name` for `'{name}'`, which is literal text to ICU and a value in quotes to a translator. */
export function quotedNamesIn(text: string): string[] {
  return [...new Set([...text.matchAll(QUOTATION)].flatMap(([, inner]) => namesWithin(inner)))];
}

/** Turns each quotation that holds one of these values into plain apostrophes. */
export function unquote(text: string, names: readonly string[]): string {
  return text.replace(QUOTATION, (whole, inner: string | undefined, end: string) =>
    namesWithin(inner).some((name) => names.includes(name)) ? `''${inner}${end}${end}` : whole,
  );
}
