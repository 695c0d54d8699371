/** A fenced block of a page, or a context file. */
export interface Block {
  /** The file that it stands in, from the repository's root. */
  source: string;
  /** The line there of its first line of code. */
  line: number;
  language: string;
  code: string;
}

const FENCE = /^[ \t]*(`{3,}|~{3,})[ \t]*(\w*).*\n([^]*?)^[ \t]*\1[ \t]*$/gm;
const SHORT_NAMES: Record<string, string> = { typescript: 'ts', javascript: 'js', mjs: 'js' };

export function blocksOf(source: string, markdown: string): Block[] {
  const text = markdown.replaceAll('\r\n', '\n');
  return [...text.matchAll(FENCE)].map(({ 2: language = '', 3: code = '', index }) => ({
    source,
    line: text.slice(0, index).split('\n').length + 1,
    language: SHORT_NAMES[language] ?? language,
    code,
  }));
}

export const isScript = ({ language }: Block): boolean => language === 'ts' || language === 'js';

/** The path in a first line such as `// src/main.ts`. */
export const fileNameOf = ({ code }: Block): string | undefined =>
  /^\s*\/\/ (\w[\w./-]*\.[jt]s)\n/.exec(code)?.[1];
