import { clip } from '../wording.ts';

interface Node {
  name: string;
  module: string;
  at: string;
  children: string[];
  imports: string[];
  importers: string[];
}

const ROW = 38;
const INDENT = 24;
const LANE = 18;
/** Of one character, in the picture's monospaced font. */
const CHARACTER = 7.9;
const COLOURS = 6;

const middleOf = (row: number) => row * ROW + ROW / 2;

/**
 * One row for each instance, indented under its parent. Arrows between boxes would tangle, so each
 * imported instance has one upright line, with a dot in the row of every importer. The picture
 * grows only downwards, and its text keeps its size.
 */
export function drawTree(nodes: Node[], focus: string | undefined) {
  const rowOf = new Map(nodes.map(({ name }, row) => [name, row]));
  const lines = linesOf(nodes, rowOf);
  const labels = nodes.map(labelOf);
  const edge = Math.ceil(Math.max(...labels.map(({ x, length }) => x + length * CHARACTER))) + 40;
  const xOf = (lane: number) => edge + 34 + lane * LANE;
  const captionX = xOf(Math.max(-1, ...lines.map(({ lane }) => lane)) + 1);
  const colourOf = new Map(lines.map(({ name }, at) => [name, at % COLOURS]));
  const concernsFocus = (...names: string[]) => focus === undefined || names.includes(focus);

  const boxes = nodes.map(({ name, children, imports, importers }, row) => {
    const { x, title, note } = labels[row]!;
    const y = middleOf(row);
    const branch = (child: string) => `M${x + 11} ${y + 14}V${middleOf(rowOf.get(child)!)}h13`;
    return {
      name,
      title,
      note,
      x,
      y,
      width: edge - x,
      branches: children.map(branch).join(''),
      colour: colourOf.get(name),
      caption: clip(imports.join(', '), 60),
      focused: name === focus,
      faded: !concernsFocus(name, ...imports, ...importers),
    };
  });

  const captionWidth = Math.max(...boxes.map(({ caption }) => caption.length)) * CHARACTER;
  return {
    width: Math.ceil(captionX + captionWidth),
    height: nodes.length * ROW,
    edge,
    captionX,
    boxes,
    lines: lines.map(({ name, importers, row, first, last, lane }) => {
      // Above the middle, where it would run through the dots of its own row.
      const [x, y] = [xOf(lane), middleOf(row) - 9];
      const [top, bottom] = [first, last].map((end) => (end === row ? y : middleOf(end)));
      return {
        name,
        x,
        colour: colourOf.get(name),
        path: `M${x} ${top}V${bottom}M${x} ${y}H${edge + 3}m6 -4l-6 4l6 4`,
        faded: !concernsFocus(name, ...importers),
        dots: importers.map((importer) => ({
          importer,
          y: middleOf(rowOf.get(importer)!),
          faded: !concernsFocus(name, importer),
        })),
      };
    }),
  };
}

function labelOf({ name, module, at }: Node) {
  const parts = name.split('/');
  const local = parts.at(-1)!;
  const title = clip(local, 28);
  const note = clip([module !== local && module, at !== '/' && at].filter(Boolean).join(' '), 32);
  const depth = name === 'app' ? 0 : parts.length;
  return { title, note, x: 2 + depth * INDENT, length: title.length + note.length };
}

/** Lines that share no row share a lane, and the short ones lie nearest to the boxes. */
function linesOf(nodes: Node[], rowOf: Map<string, number>) {
  const lanes: { first: number; last: number }[][] = [];
  return nodes
    .filter(({ importers }) => importers.length > 0)
    .map(({ name, importers }) => {
      const row = rowOf.get(name)!;
      const rows = [row, ...importers.map((importer) => rowOf.get(importer)!)];
      return { name, importers, row, first: Math.min(...rows), last: Math.max(...rows) };
    })
    .sort((a, b) => a.last - a.first - (b.last - b.first))
    .map((line) => {
      const free = lanes.findIndex((taken) =>
        taken.every(({ first, last }) => last < line.first || first > line.last),
      );
      const lane = free === -1 ? lanes.length : free;
      (lanes[lane] ??= []).push(line);
      return { ...line, lane };
    });
}
