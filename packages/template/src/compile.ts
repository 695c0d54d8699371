import { compileFunction } from 'node:vm';
import { Eta } from 'eta';
import { readTextFile } from './text-file.ts';
import { ViewError } from './view-error.ts';

/** What every view can call. Each is a member of `Frame`. */
export const HELPER_NAMES = [
  'append',
  'asset',
  'block',
  'capture',
  'ctx',
  'date',
  'embed',
  'form',
  'head',
  'include',
  'json',
  'layout',
  'nonce',
  'original',
  'output',
  'prepend',
  'script',
  'stylesheet',
  'title',
  'url',
];

/** A compiled view file. */
export interface Template {
  readonly file: string;
  run(data: object, frame: object): void;
  /** The line of the file at which this error was thrown, if its stack reaches that far. */
  lineOf(error: unknown): number | undefined;
}

// `debug` makes the parser give each tag its line.
const eta = new Eta({ autoTrim: false, debug: true });

/**
 * Eta parses; the code is generated here, because Eta's own builds a dozen closures for each
 * render, and its errors name no line of the view.
 */
export function compile(file: string, extraHelpers: readonly string[]): Template {
  const tags = parse(file);
  const code: string[] = [];
  const sourceLines: number[] = [];
  const emit = (text: string, line: number) =>
    text.split('\n').forEach((part, offset) => {
      code.push(part);
      sourceLines.push(line + offset);
    });

  const words = new Set(tags.flatMap((tag) => (typeof tag === 'string' ? [] : wordsOf(tag.val))));
  const bind = (names: readonly string[], source: (name: string) => string) =>
    names.map((name) => (words.has(name) ? `const ${name}=${source(name)};` : '')).join('');
  const builtIn = bind(HELPER_NAMES, (name) =>
    name === 'ctx' ? '__f.ctx' : `(a,b,c)=>__f.${name}(a,b,c)`,
  );
  const extra = bind(extraHelpers, (name) => `(...a)=>__f.helper('${name}',a)`);
  // The block lets a view declare a variable with a helper's name.
  emit(`'use strict';${builtIn}${extra}{`, 1);

  let line = 1;
  for (const tag of tags) {
    if (typeof tag === 'string') {
      emit(`__f.out+='${tag}';`, line);
      continue;
    }
    line = tag.lineNo ?? line;
    // Setters take the value without parentheses, so an expression may go on in a later tag.
    const setter = tag.t === 'r' ? 'raw' : 'text';
    emit(tag.t === 'e' ? tag.val : `__f.line=${line},__f.${setter}=${tag.val};`, line);
  }
  emit('}', sourceLines.at(-1) ?? 1);

  const filename = `${file}.compiled`;
  const lineOf = (error: unknown) => {
    const frames = error instanceof Error ? (error.stack ?? '').split(`${filename}:`).slice(1) : [];
    // The first line only binds the helpers.
    const at = frames.map((frame) => Number.parseInt(frame)).find((each) => each > 1);
    return at && (sourceLines[at - 1] ?? line);
  };
  try {
    const run = compileFunction(code.join('\n'), ['it', '__f'], { filename }) as Template['run'];
    return { file, run, lineOf };
  } catch (cause) {
    const hint = words.has('await') ? ' A view cannot await; embed() needs none.' : '';
    throw new ViewError('MX_VIEW_SYNTAX', `${(cause as Error).message}.${hint}`, {
      location: { file, line: lineOf(cause) ?? 1 },
    });
  }
}

const wordsOf = (code: string) => code.match(/[\w$]+/g) ?? [];

function parse(file: string) {
  let source: string;
  try {
    source = readTextFile(file);
  } catch (cause) {
    throw new ViewError('MX_VIEW_SYNTAX', (cause as Error).message, { cause });
  }
  try {
    // Eta drops the line breaks that open a tag, which would shift the lines after them.
    const starts = [...source.matchAll(/<%[-_]?\s*[=~]?\s*/g)];
    const tags = eta.parse(source);
    const code = tags.filter((tag) => typeof tag !== 'string');
    if (starts.length === code.length) {
      code.forEach((tag, at) => (tag.lineNo! += starts[at]![0].split('\n').length - 1));
    }
    return tags;
  } catch (cause) {
    const [, what, line] = /^(.*) at line (\d+)/.exec((cause as Error).message) ?? [];
    throw new ViewError('MX_VIEW_SYNTAX', `${what ?? (cause as Error).message}.`, {
      location: { file, line: Number(line ?? 1) },
    });
  }
}
