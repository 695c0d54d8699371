import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { drawTree } from '../src/diagrams/tree-picture.ts';
import { shownPath } from '../src/recording/shown-path.ts';

function nodesOf(imports) {
  const named = imports.map((targets, at) =>
    [...new Set(targets)].filter((to) => to !== at && to < imports.length).map((to) => `m${to}`),
  );
  return named.map((names, at) => ({
    name: `m${at}`,
    module: 'm',
    at: '/',
    children: [],
    imports: names,
    importers: named.flatMap((other, by) => (other.includes(`m${at}`) ? [`m${by}`] : [])),
  }));
}

it('draws a dot for each import, on lines that never overlap', () => {
  const graphs = fc.array(fc.array(fc.nat(29), { maxLength: 4 }), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  const property = fc.property(graphs, (imports) => {
    const nodes = nodesOf(imports);
    const { lines, boxes } = drawTree(nodes, undefined);
    const yOf = (name) => boxes.find((box) => box.name === name).y;
    expect(lines.flatMap(({ name, dots }) => dots.map(({ y }) => `${y} ${name}`)).sort()).toEqual(
      nodes.flatMap((node) => node.imports.map((name) => `${yOf(node.name)} ${name}`)).sort(),
    );
    for (const lane of Map.groupBy(lines, ({ x }) => x).values()) {
      const ends = lane
        .map(({ name, dots }) => [yOf(name), ...dots.map(({ y }) => y)])
        .map((ys) => [Math.min(...ys), Math.max(...ys)])
        .sort(([a], [b]) => a - b)
        .flat();
      expect(ends).toEqual([...new Set(ends)].sort((a, b) => a - b));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('stays narrow for 100 modules that import three shared ones and their neighbour', () => {
  const imports = Array.from({ length: 100 }, (_, at) => (at < 3 ? [] : [0, 1, 2, at - 1]));
  expect(drawTree(nodesOf(imports), undefined).width).toBeLessThan(600);
});

it.each([
  ['/posts/:id(\\d+)/edit', { id: '12' }, '/posts/12/edit'],
  ['/share/:id', { id: '0b1e5c7a' }, '/share/:id'],
  ['/otp/:code((?:a|b)\\)+)/:slug', { code: 'a)', slug: '$&' }, '/otp/:code/$&'],
  ['/files/*', { '*': 'private/key' }, '/files/*'],
])('shows %s with %o as %s', (route, params, shown) => {
  expect(shownPath(route, params, ['slug'])).toBe(shown);
});
