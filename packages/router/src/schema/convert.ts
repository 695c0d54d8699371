import { parseDate, PARSERS } from './parse-text.ts';
import type { Shape } from './shape.ts';

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/**
 * Turns the strings of a path, query, form or command line into the schema's types. What cannot
 * be converted is left as it is, for the schema to refuse.
 */
export function convertFields(fields: Fields, shape: Shape, isForm: boolean): Fields {
  const converted: Fields = {};
  for (const name in fields) {
    const field = shape.fields.get(name) ?? shape.rest;
    const value = field ? convert(fields[name], field, isForm) : fields[name];
    if (value !== undefined) converted[name] = value;
  }
  return converted;
}

/** Browsers send nothing for a cleared checkbox or an empty choice of several. */
export function fillUnsent(fields: Fields, shape: Shape, isForm: boolean): Fields {
  for (const [name, field] of shape.fields) {
    if (Object.hasOwn(fields, name)) continue;
    const required = shape.required.has(name);
    if (!required && !(isForm && field.hasDefault)) continue;
    if (field.types.has('boolean')) fields[name] = false;
    else if (required && field.types.has('null')) fields[name] = null;
    else if (field.types.has('array')) fields[name] = [];
    else if (required && isForm && isAllOptional(field)) fields[name] = fillUnsent({}, field, true);
  }
  return fields;
}

/** A group of checkboxes, all of them cleared, is not sent either. */
const isAllOptional = (shape: Shape) =>
  shape.fields.size > 0 &&
  [...shape.required].every((name) => shape.fields.get(name)?.types.has('boolean'));

function convert(value: unknown, shape: Shape, isForm: boolean): unknown {
  const { types } = shape;
  const list = Array.isArray(value) ? value : numbered(value, shape);
  if (
    types.has('array') &&
    (list || (types.size === (types.has('null') ? 2 : 1) && !isFields(value)))
  ) {
    if (value === '') return [];
    const items = (list ?? [value]).map((item, index) => convert(item, shape.item(index), isForm));
    // Spare rows at the end are dropped. A gap stays, or later items would move to its place.
    return items.slice(0, items.findLastIndex((item) => item !== undefined) + 1);
  }
  // A hidden `false` stands before a checkbox, so the last one counts.
  if (list) return types.has('boolean') ? convert(list.at(-1), shape, isForm) : list;
  if (isFields(value)) return fillUnsent(convertFields(value, shape, isForm), shape, isForm);
  return typeof value === 'string' && types.size > 0 ? convertText(value, shape) : value;
}

/** `a[0]` and `a[1]` arrive as an object. */
function numbered(value: unknown, { types }: Shape): unknown[] | undefined {
  if (!isFields(value) || types.has('object')) return undefined;
  return Object.keys(value).every((key) => /^\d{1,9}$/.test(key))
    ? Object.values(value)
    : undefined;
}

function convertText(value: string, shape: Shape): unknown {
  const { types } = shape;
  const text = value.trim();
  if (
    types.has('string') &&
    (value === '' ? shape.takesBlank : (shape.choices?.includes(value) ?? true))
  ) {
    if (shape.format === 'email' || shape.format === 'uri' || shape.format === 'date') return text;
    const zoneless =
      shape.format === 'date-time' && !/:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.test(value);
    return (zoneless && parseDate(text)?.toISOString()) || value;
  }
  if (text === '') return types.has('null') ? null : undefined;
  for (const type of types) {
    const parsed = PARSERS[type]?.(text);
    if (parsed !== undefined) return parsed;
  }
  return value;
}

/** Drops the fields that the schema does not name, for libraries that would let them through. */
export function prune(value: unknown, shape: Shape): unknown {
  if (Array.isArray(value)) return value.map((item, index) => prune(item, shape.item(index)));
  if (typeof value !== 'object' || value === null || !shape.types.has('object')) return value;
  if (shape.fields.size === 0 && !shape.rest) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, item]) => {
      const field = shape.fields.get(name) ?? shape.rest;
      return field ? [[name, prune(item, field)]] : [];
    }),
  );
}
