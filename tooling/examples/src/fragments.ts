import { parseSync, Visitor } from 'oxc-parser';

const parse = (code: string) => parseSync('example.ts', code, { sourceType: 'module' });
const parses = (code: string) => parse(code).errors.length === 0;

/**
 * Makes a module of a fragment, without moving a line. Loose methods get a class that extends the
 * context's `Owner`, and a loose `this` becomes an `Owner`.
 */
export function asModule(code: string): string {
  return withoutOuterMethod(
    code
      .split(/(?<=\n\n)(?=\S)/)
      .map((paragraph, index) => {
        const base = /\bthis\b/.test(paragraph) ? 'extends Owner' : '';
        const wrapped = `class Members${index} ${base} { ${paragraph}}`;
        return !parses(paragraph) && parses(wrapped) ? `${wrapped} ` : paragraph;
      })
      .join(''),
  );
}

function withoutOuterMethod(code: string): string {
  const { program } = parse(code);
  const edits: [start: number, word: string, replacement: string][] = [];
  let classes = 0;
  new Visitor({
    ClassBody: () => void classes++,
    'ClassBody:exit': () => void classes--,
    ThisExpression({ start }) {
      if (classes === 0) edits.push([start, 'this', 'new Owner()']);
    },
  }).visit(program);
  for (const { type, start } of program.body)
    if (type === 'ReturnStatement') edits.push([start, 'return', 'void']);

  return edits
    .sort(([a], [b]) => b - a)
    .reduce(
      (text, [start, word, replacement]) =>
        text.slice(0, start) + replacement + text.slice(start + word.length),
      code,
    );
}
