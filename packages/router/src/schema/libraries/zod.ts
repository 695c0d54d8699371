import { createRequire } from 'node:module';
import {
  BIGINT,
  COERCES,
  DATE,
  DEFAULTED,
  EARLIEST,
  INEXACT,
  type JsonSchema,
  LATEST,
  LENIENT,
  PREPROCESSED,
  SWITCH_TEXTS,
} from '../json-schema.ts';
import { type Fault, type Library, standardJsonSchema } from './library.ts';

/** The parts that are read here of a schema's or a check's definition. */
interface Node {
  _zod: {
    def: {
      type?: string;
      coerce?: boolean;
      checks?: Node[];
      check?: string;
      pattern?: RegExp;
      value?: unknown;
      inclusive?: boolean;
      in?: Node;
      out?: Node;
      reverseTransform?(value: boolean, payload: object): unknown;
      transform?: unknown;
      defaultValue?: unknown;
    };
  };
}

interface Described {
  zodSchema: Node;
  jsonSchema: JsonSchema;
}

interface Issue {
  message: string;
  code?: string;
  format?: string;
  expected?: string;
  errors?: Issue[][];
  path?: readonly unknown[];
  [detail: string]: unknown;
}

export const zod: Library = {
  jsonSchemaOf(schema, side) {
    // zod copies its result as JSON, so functions wait here under a number.
    const functions: unknown[] = [];
    const options = {
      unrepresentable: 'any',
      override: (node: Described) => override(node, functions),
    };
    let json = standardJsonSchema(schema, side, options);
    // zod/mini leaves this out, to be small in a browser.
    if (!json && '_zod' in schema)
      json = createRequire(import.meta.url)('zod/v4/core').toJSONSchema(schema, {
        ...options,
        io: side,
      });
    if (functions.length === 0) return json;
    return JSON.parse(JSON.stringify(json), (key, value) =>
      key === PREPROCESSED ? functions[value] : value,
    );
  },
  faultOf: (issue) => faultOf(issue as Issue),
};

function override({ zodSchema, jsonSchema }: Described, functions: unknown[]): void {
  const { def } = zodSchema._zod;
  const checks = [zodSchema, ...(def.checks ?? [])].map((each) => each._zod.def);
  if (def.type === 'bigint') Object.assign(jsonSchema, BIGINT);
  if (def.type === 'date') {
    Object.assign(jsonSchema, DATE);
    for (const { check, value, inclusive } of checks) {
      if (check === 'greater_than') jsonSchema[EARLIEST] = Number(value) + Number(!inclusive);
      if (check === 'less_than') jsonSchema[LATEST] = Number(value) - Number(!inclusive);
    }
  }
  if (def.type === 'default') jsonSchema[DEFAULTED] = true;
  if (def.type === 'catch') jsonSchema[LENIENT] = true;
  if (def.coerce) jsonSchema[COERCES] = true;
  if (
    checks.some(({ check, pattern }) => check === 'overwrite' || /[ims]/.test(pattern?.flags ?? ''))
  )
    jsonSchema[INEXACT] = true;

  const [from, to] = [def.in?._zod.def.type, def.out?._zod.def.type];
  if (from === 'transform')
    jsonSchema[PREPROCESSED] = functions.push(def.in!._zod.def.transform) - 1;
  if (from === 'string' && to === 'boolean' && def.reverseTransform) {
    const texts = [false, true].map((value) => def.reverseTransform!(value, { value, issues: [] }));
    if (texts.every((text) => typeof text === 'string')) jsonSchema[SWITCH_TEXTS] = texts;
  }
  const texts = jsonSchema[SWITCH_TEXTS];
  if (def.type === 'default' && Array.isArray(texts))
    jsonSchema.default = texts[Number(def.defaultValue)];
}

const DEFAULT =
  /^(Invalid input(: (expected .*|more than one option matched))?|Too (big|small): expected .*|Invalid (string|number): must .*|Invalid option: expected .*|Invalid discriminator value\. Expected .*|Unrecognized keys?: ".*)$/s;
const FORMAT_NAMES: Record<string, string> = {
  email: 'email address',
  url: 'URL',
  datetime: 'ISO datetime',
  date: 'ISO date',
  time: 'ISO time',
  duration: 'ISO duration',
  ipv4: 'IPv4 address',
  ipv6: 'IPv6 address',
  e164: 'E.164 number',
  uuid: 'UUID',
  guid: 'GUID',
  ulid: 'ULID',
  iban: 'IBAN',
};

function faultOf(issue: Issue): Fault | undefined {
  const { code, format = '', message } = issue;
  if (!DEFAULT.test(message) && message !== `Invalid ${FORMAT_NAMES[format] ?? format}`)
    return undefined;
  const exclusive = issue.inclusive === false;
  switch (code) {
    case 'invalid_type':
      return { kind: issue.expected === 'int' ? 'integer' : 'type' };
    case 'invalid_value':
      return { kind: 'choice' };
    case 'too_small':
      return { kind: issue.exact ? 'exactly' : 'min', bound: issue.minimum, exclusive };
    case 'too_big':
      return { kind: issue.exact ? 'exactly' : 'max', bound: issue.maximum, exclusive };
    case 'not_multiple_of':
      return { kind: 'multiple', of: issue.divisor };
    case 'unrecognized_keys':
      // Its own message names the keys, and only a program sends such.
      return undefined;
    case 'invalid_format':
      if (format === 'starts_with') return { kind: 'starts', text: issue.prefix };
      if (format === 'ends_with') return { kind: 'ends', text: issue.suffix };
      if (format === 'includes') return { kind: 'includes', text: issue.includes };
      return { kind: 'format', format };
    case 'invalid_union':
      return { kind: issue.discriminator ? 'choice' : 'type' };
    default:
      return { kind: 'other' };
  }
}
