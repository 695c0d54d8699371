import { typeOfValue } from './json-schema.ts';
import type { Fault } from './libraries/library.ts';
import type { Shape } from './shape.ts';

// @maxiter/i18n knows these sentences by their wording: change its German file with them.

const INVALID = 'This is not valid.';
const WHOLE = 'Enter a whole number, such as 1250.';
const DATE = 'Enter a date, such as 2026-03-08.';

const FORMATS: Record<string, string> = {
  email: 'Enter an e-mail address, such as name@example.com.',
  url: 'Enter a web address, such as https://example.com.',
  date: DATE,
  datetime: 'Enter a date and time, such as 2026-03-08T10:30:00Z.',
  time: 'Enter a time, such as 10:30.',
};

const TYPES: Record<string, string> = {
  number: 'Enter a number, such as 1250 or 12.5.',
  bigint: WHOLE,
  date: DATE,
  boolean: 'Choose yes or no.',
  file: 'Choose a file.',
  string: 'Enter text.',
  array: 'Send a list.',
  object: 'Send a group of fields.',
};

/** What a visitor is told of a fault in `value`. Undefined leaves the library's own words. */
export function sentenceFor(
  fault: Fault,
  value: unknown,
  shape: Shape | undefined,
): string | undefined {
  if (value === undefined) return 'Required';
  switch (fault.kind) {
    case 'type':
    case 'choice':
      return wanted(fault.kind, value, shape);
    case 'integer':
      return WHOLE;
    case 'format':
      return FORMATS[fault.format] ?? 'This does not have the right form.';
    case 'multiple':
      return `Enter a multiple of ${fault.of}.`;
    case 'starts':
      return `Begin with "${fault.text}".`;
    case 'ends':
      return `End with "${fault.text}".`;
    case 'includes':
      return `Include "${fault.text}".`;
    case 'unknown-key':
      return 'There is no such field.';
    case 'other':
      return INVALID;
    default:
      return bounded(fault, value, shape);
  }
}

function wanted(kind: string, value: unknown, shape: Shape | undefined): string | undefined {
  if (!shape) return undefined;
  if (value instanceof Blob && shape.types.has('file')) return 'Choose a file of another type.';
  const { values, switchValues } = shape;
  if (values?.length === 1 && values[0] === true) return 'Tick this box to go on.';
  if (values) {
    const list = values.join(', ');
    return list.length > 200 ? 'Choose one of the options.' : `Choose one of: ${list}.`;
  }
  // In JSON, where nothing is converted.
  const isQuoted =
    typeof value === 'string' && /^(true|false|-?\d{1,3}(\.\d\d?)?|-?\d{4,15})$/.test(value);
  if (isQuoted && shape.suits(JSON.parse(value.replace(/^(-?)0+(?=\d)/, '$1'))))
    return 'Send this without quotes.';
  if (switchValues) return TYPES.boolean;
  const type = Object.keys(TYPES).find((each) => shape.types.has(each));
  if (type === 'number' && shape.isWhole) return WHOLE;
  if (type === 'string' && FORMATS[shape.format ?? '']) return FORMATS[shape.format!];
  const fits = type === typeOfValue(value) && type !== 'number' && type !== 'date';
  return type && !fits ? TYPES[type] : type || kind === 'choice' ? INVALID : undefined;
}

function bounded(
  { kind, bound, exclusive }: Extract<Fault, { bound: unknown }>,
  value: unknown,
  shape: Shape | undefined,
): string | undefined {
  // A schema that coerces has measured something other than the text.
  const type = shape?.coerces ? [...shape.types][0] : typeOfValue(value);
  const isCount = typeof bound === 'number' && (type === 'string' || type === 'array');
  // The bound is that of what the text is turned into.
  if (type === 'string' && shape?.nodes.every((node) => !(node.minLength ?? node.maxLength)))
    return undefined;
  if (isCount) {
    const amount = { min: 'at least', max: 'at most', exactly: 'exactly' }[kind];
    if (type === 'array') return `Choose ${amount} ${bound}.`;
    if (kind === 'min' && bound === 1) return 'Required';
    return `Use ${amount} ${bound} ${bound === 1 ? 'character' : 'characters'}.`;
  }
  if (kind === 'exactly') return INVALID;
  if (type === 'file')
    return `Choose a file of ${kind === 'min' ? 'at least' : 'at most'} ${bound} bytes.`;
  if (type === 'date') {
    if (Number.isNaN(+new Date(Number(bound)))) return undefined;
    const date = new Date(Number(bound)).toISOString().replace(/T00:00:00.000Z$|\.000(?=Z)/, '');
    if (exclusive) return `Enter a date ${kind === 'min' ? 'after' : 'before'} ${date}.`;
    return `Enter ${date} or ${kind === 'min' ? 'a later' : 'an earlier'} date.`;
  }
  if (type !== 'number' && type !== 'bigint') return undefined;
  if (exclusive) return `Enter a number ${kind === 'min' ? 'above' : 'below'} ${bound}.`;
  return `Enter ${bound} or ${kind === 'min' ? 'more' : 'less'}.`;
}
