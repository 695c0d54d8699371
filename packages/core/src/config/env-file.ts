/** Tells of a line. It never quotes a value, which may be a secret. */
export type Remark = (line: number, what: string, fix: string) => void;

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)\s*(?:=|:(?=\s|$))(.*)$/s;
const LOOKS_ASSIGNED = /^\s*(?:export\s+)?[A-Z][A-Z\d_]*\s*=\s*[^\s=]/;
const ENDS = /^\s*(#|$)/;

/**
 * Reads a `.env` file as dotenv and Node do. Where they drop or swallow a line in silence, this
 * says so: `refuse` if no value can be told, and `warn` if the one that is taken may be meant.
 */
export function parseEnvFile(text: string, refuse: Remark, warn: Remark): Map<string, string> {
  const lines = text.split('\n');
  const values = new Map<string, string>();
  const places = new Map<string, number>();
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1;
    if (ENDS.test(lines[at]!)) continue;
    const [, name, rest = ''] = ASSIGNMENT.exec(lines[at]!) ?? [];
    if (!name) {
      warn(line, 'sets no variable, and is passed over', 'Write NAME=value, or begin it with #.');
      continue;
    }
    const remark = (what: string, fix: string) =>
      warn(line, `has a value for ${name} ${what}`, fix);
    const read = /^\s*["'`]/.test(rest)
      ? quoted(rest.trimStart(), lines, at, remark)
      : { value: bare(rest, remark), last: at };
    if (!read) {
      refuse(
        line,
        `opens a quote for ${name} that is not closed`,
        'End the value with the same quote.',
      );
      continue;
    }
    if (places.has(name) && values.get(name) !== read.value)
      warn(
        places.get(name)!,
        `sets ${name}, which line ${line} sets again`,
        'Keep one. The last counts.',
      );
    const reference = /\$\{(\w+)\}/.exec(read.value)?.[1];
    if (reference && values.has(reference) && !/^\s*'/.test(rest))
      remark(
        `in which \${${reference}} is not replaced`,
        'Write the value out, or put it in single quotes.',
      );
    values.set(name, read.value);
    places.set(name, line);
    at = read.last;
  }
  return values;
}

type ValueRemark = (what: string, fix: string) => void;

function bare(text: string, remark: ValueRemark): string {
  const hash = text.indexOf('#');
  if (hash !== -1 && !/\s/.test(text[hash - 1] ?? ''))
    remark('that ends at a #', 'Put the value in quotes, or a space before the comment.');
  const value = (hash === -1 ? text : text.slice(0, hash)).trim();
  if (/^[“„‘‚«].*[”“’‘»]$/.test(value))
    remark('whose curly quotes are part of it', 'Use straight quotes.');
  return value;
}

/** Undefined if the quote is never closed. `last` is the index of the value's last line. */
function quoted(text: string, lines: string[], first: number, remark: ValueRemark) {
  const quote = text[0]!;
  const body = text.slice(1);
  const marksIn = (line: string) =>
    [...line.matchAll(new RegExp(String.raw`\\.|${quote}`, 'g'))]
      .filter(([found]) => found === quote)
      .map(({ index }) => index);
  const endOf = (line: string) => marksIn(line).find((at) => ENDS.test(line.slice(at + 1)));
  const result = (value: string, last = first) => ({
    value: quote === '"' ? value.replaceAll('\\n', '\n').replaceAll('\\"', '"') : value,
    last,
  });

  const [mark] = marksIn(body);
  const end = endOf(body);
  // A list: "red", "green"
  if (
    end !== undefined &&
    end !== mark &&
    /^\s*,\s*["'`]/.test(body.slice(mark! + 1)) &&
    !/^\s*[[{]/.test(body)
  )
    return { value: text.slice(0, end + 2), last: first };
  if (end !== undefined) return result(body.slice(0, end));
  if (mark !== undefined) {
    if (/^\s*([;,]\s*$|;?\s*\/\/)/.test(body.slice(mark + 1))) {
      remark(
        'after whose closing quote something is left out',
        'Remove it. A comment begins with #.',
      );
      return result(body.slice(0, mark));
    }
    // An apostrophe, as in 'Bo's shop with no end.
    if (/^\p{L}/u.test(body.slice(mark + 1))) return undefined;
    return { value: bare(text, remark), last: first };
  }
  // A folder: "C:\data\"
  const folder = new RegExp(String.raw`^(.*\\)${quote}\s*(#.*)?$`).exec(body)?.[1];

  const last = lines.findIndex((line, at) => at > first && marksIn(line).length > 0);
  const close = last === -1 ? undefined : endOf(lines[last]!.replace(/[;,]\s*$/, ''));
  const inside = [...lines.slice(first + 1, last), lines[last]?.slice(0, close) ?? ''];
  const isClosed = close !== undefined && close === marksIn(lines[last]!)[0];
  const swallows = inside.some((line) => LOOKS_ASSIGNED.test(line));
  if (folder !== undefined && (!isClosed || swallows)) return result(folder);
  if (!isClosed || /^\s*(export\s+)?[A-Z\d]+_\w+\s*=\s*$/.test(inside.at(-1)!)) return undefined;
  if (swallows)
    remark(`that goes on to line ${last + 1}`, 'If those lines are variables, close its quote.');
  return result([body, ...inside].join('\n'), last);
}
