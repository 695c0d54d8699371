import { Eta } from 'eta';
import jsTokens from 'js-tokens';
import { ViewError } from './view-error.ts';

/** Text, escaped for a string in single quotes; or a tag with the line that its code begins on. */
export type Part = string | { kind: 'code' | 'escaped' | 'raw'; code: string; line: number };

const KINDS = { '': 'code', '=': 'escaped', '~': 'raw' } as const;
const OPENING = /<%([-_]?)\s*([=~]?)\s*/g;
/** In a comment, code that is switched off may hold `%>` in a string. An apostrophe opens none. */
const QUOTED_OR_END = /(?<![\p{L}\d])(['"`])(?:(?!\1).){0,200}(?<!=)\1(?![^\s;,).])|%>/gu;

const eta = new Eta({ autoTrim: false });

/**
 * Eta looks for a tag's end with patterns that know no comments or regular expressions. So a
 * tokenizer cuts the code out, and Eta reads what is left.
 */
export function parse(source: string, file: string): Part[] {
  const tags: Exclude<Part, string>[] = [];
  let emptied = '';
  let from = 0;
  let line = 1;
  for (let opening; (OPENING.lastIndex = from), (opening = OPENING.exec(source));) {
    const [whole, trimBefore, mark] = opening;
    const text = source.slice(from, opening.index);
    const start = opening.index + whole.length;
    line += breaksIn(text + whole);
    const length = lengthOfCode(source.slice(start), (what, at) => {
      const location = { file, line: line + breaksIn(source.slice(start, start + at)) };
      return new ViewError('MX_VIEW_SYNTAX', `unclosed ${what}.`, { location });
    });
    const inside = source.slice(start, start + length);
    const trimAfter = /[-_]$/.exec(inside.slice(-1))?.[0] ?? '';
    const code = inside.slice(0, length - trimAfter.length).trimEnd();
    emptied += `${text}<%${trimBefore} ${tags.length} ${trimAfter}%>`;
    tags.push({ kind: KINDS[mark as keyof typeof KINDS], code, line });
    line += breaksIn(inside);
    from = start + length + 2;
  }
  return eta
    .parse(emptied + source.slice(from))
    .map((part) => (typeof part === 'string' ? part : tags[Number(part.val)]!));
}

const breaksIn = (text: string) => text.split('\n').length - 1;

function lengthOfCode(rest: string, unclosed: (what: string, at: number) => Error): number {
  let at = 0;
  let templates = 0;
  for (const token of jsTokens(rest)) {
    const { type, value } = token;
    if (templates === 0 && rest.startsWith('%>', at)) return at;
    if (templates === 0 && type === 'SingleLineComment') {
      const end = value.matchAll(QUOTED_OR_END).find(([found]) => found === '%>');
      if (end) return at + end.index;
    }
    if ('closed' in token && !token.closed) {
      const what = { MultiLineComment: 'comment', RegularExpressionLiteral: 'regular expression' };
      throw unclosed(what[type as keyof typeof what] ?? 'string', at);
    }
    templates += Number(type === 'TemplateHead') - Number(type === 'TemplateTail');
    at += value.length;
  }
  throw unclosed('tag', 0);
}
