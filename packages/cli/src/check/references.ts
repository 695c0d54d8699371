import { Eta } from 'eta';
import type { Node } from 'oxc-parser';
import { callsOf, nameOf, nodesOf, parse, textOf } from '../syntax.ts';
import type { Source } from './sources.ts';

/** A name that code gives as a plain string, and what it must stand for. */
export interface Reference {
  kind: 'view' | 'action' | 'embed' | 'url';
  name: string;
  offset: number;
}

const IN_VIEWS = new Map<unknown, Reference['kind']>([
  ['embed', 'embed'],
  ['url', 'url'],
  ['form', 'url'],
  ['include', 'view'],
  ['layout', 'view'],
]);

const IN_CODE = new Map<unknown, Reference['kind']>([
  ['ctx.url', 'url'],
  ['ctx.call', 'action'],
  ['views.render', 'view'],
]);

/** Each string that the argument can be: `a ? 'b' : 'c'` is two. */
function referencesAt(kind: Reference['kind'] | undefined, node: Node | undefined): Reference[] {
  if (!kind || !node) return [];
  if (node.type === 'ConditionalExpression') {
    return [node.consequent, node.alternate].flatMap((each) => referencesAt(kind, each));
  }
  const name = textOf(node);
  if (name === undefined || (kind === 'url' && name.startsWith('/'))) return [];
  return [{ kind, name, offset: node.start }];
}

/** `ctx.url` for `ctx.url`, and `views.render` for `this.views.render`. */
function lastTwoOf(callee: Node): string | undefined {
  if (callee.type !== 'MemberExpression') return undefined;
  const { object, property } = callee;
  const holder = object.type === 'MemberExpression' ? object.property : object;
  return `${'name' in holder ? holder.name : ''}.${nameOf(property)}`;
}

export function referencesInCode({ program }: Source): Reference[] {
  return [
    ...callsOf(program, 'view').flatMap((call) => referencesAt('view', call.arguments[0])),
    ...callsOf(program, 'redirectOr').flatMap((call) => referencesAt('url', call.arguments[0])),
    ...nodesOf(program)
      .filter((node) => node.type === 'CallExpression')
      .flatMap((call) => referencesAt(IN_CODE.get(lastTwoOf(call.callee)), call.arguments[0])),
  ];
}

const eta = new Eta({ autoTrim: false });

/** Gives none for a view that does not compile, which is reported by itself. */
export function referencesInView(text: string): Reference[] {
  let code = '';
  let cursor = 0;
  /** For each tag: where its code begins, and how much later it stands in the view. */
  const shifts: [start: number, shift: number][] = [];
  try {
    for (const tag of eta.parse(text)) {
      if (typeof tag === 'string') {
        code += '_=0;\n';
        continue;
      }
      const at = text.indexOf(tag.val, text.indexOf('<%', cursor));
      cursor = at + tag.val.length;
      code += tag.t === 'e' ? '' : '_=';
      shifts.push([code.length, at - code.length]);
      code += `${tag.val}${tag.t === 'e' ? '' : ';'}\n`;
    }
  } catch {
    return [];
  }

  const nodes = nodesOf(parse('view.cjs', code).program);
  const own = nodes.flatMap((node) =>
    node.type === 'VariableDeclarator' || node.type === 'FunctionDeclaration'
      ? nameOf(node.id)
      : [],
  );
  return nodes
    .filter((node) => node.type === 'CallExpression')
    .filter(({ callee }) => callee.type === 'Identifier' && !own.includes(callee.name))
    .flatMap((call) => referencesAt(IN_VIEWS.get(nameOf(call.callee)), call.arguments[0]))
    .map((each) => {
      const [, shift] = shifts.findLast(([start]) => start <= each.offset)!;
      return { ...each, offset: each.offset + shift };
    });
}
