import { type Fault, type Library, standardJsonSchema } from './library.ts';
import { describeValibot, type Node } from './valibot-schema.ts';

interface Issue {
  message: string;
  kind?: string;
  type?: string;
  expected?: string | null;
  received?: string;
  requirement?: unknown;
}

const FORMATS: Record<string, string> = {
  rfc_email: 'email',
  iso_date: 'date',
  iso_timestamp: 'datetime',
  iso_time: 'time',
};

export const valibot: Library = {
  jsonSchemaOf: (schema, side) =>
    standardJsonSchema(schema, side) ?? describeValibot(schema as unknown as Node, side),
  faultOf,
};

function faultOf({
  message,
  kind,
  type = '',
  expected,
  received,
  requirement: bound,
}: Issue): Fault | undefined {
  const ending = `: ${expected ? `Expected ${expected} but r` : 'R'}eceived ${received}`;
  if (!message.startsWith('Invalid ') || !message.endsWith(ending)) return undefined;
  if (kind === 'schema') {
    if (expected === 'never') return { kind: 'unknown-key' };
    return { kind: /^(literal|picklist|enum|variant)$/.test(type) ? 'choice' : 'type' };
  }
  if (/^(min_(length|value|size)|gt_value)$/.test(type))
    return { kind: 'min', bound, exclusive: type === 'gt_value' };
  if (/^(max_(length|value|size)|lt_value)$/.test(type))
    return { kind: 'max', bound, exclusive: type === 'lt_value' };
  switch (type) {
    case 'non_empty':
      return { kind: 'min', bound: 1 };
    case 'length':
      return { kind: 'exactly', bound };
    case 'integer':
    case 'safe_integer':
      return { kind: 'integer' };
    case 'multiple_of':
      return { kind: 'multiple', of: bound };
    case 'mime_type':
      return { kind: 'choice' };
    case 'starts_with':
      return { kind: 'starts', text: bound };
    case 'ends_with':
      return { kind: 'ends', text: bound };
    case 'includes':
      return { kind: 'includes', text: bound };
    default:
      return bound instanceof RegExp || type === 'url'
        ? { kind: 'format', format: FORMATS[type] ?? type }
        : { kind: 'other' };
  }
}
