import { usageError } from '../cli-error.ts';
import { Name } from './names.ts';

/** How a type of field is written in each generated file. */
interface FieldType {
  column: string;
  type: string;
  input: string;
  output: string;
  /** Two values for tests, as JSON carries them. */
  samples: [string, string];
  /** What rows that exist get when a required column is added. */
  blank?: string;
  /** Further options of its form field. */
  control?: string;
}

const text = { type: 'string', output: 'z.string()', blank: "''" };
const number = { type: 'number', output: 'z.number()', blank: '0' };

const TYPES: Record<string, FieldType> = {
  string: {
    ...text,
    column: 'varchar(255)',
    input: "z.string().trim().min(1, 'Required').max(255)",
    samples: ["'First'", "'Second'"],
  },
  text: {
    ...text,
    column: 'text',
    input: "z.string().trim().min(1, 'Required').max(50_000)",
    samples: ["'Some words'", "'Other words'"],
    control: "type: 'textarea', rows: 6",
  },
  email: {
    ...text,
    column: 'varchar(255)',
    input: 'z.email().max(255)',
    samples: ["'first@example.com'", "'second@example.com'"],
  },
  number: { ...number, column: 'real', input: 'z.number()', samples: ['12.5', '7.25'] },
  integer: {
    ...number,
    column: 'integer',
    input: 'z.number().int()',
    samples: ['12', '7'],
    control: 'step: 1',
  },
  boolean: {
    column: 'boolean',
    type: 'boolean',
    input: 'z.boolean()',
    output: 'z.boolean()',
    samples: ['true', 'false'],
    blank: 'false',
  },
  date: {
    column: 'date',
    type: 'string',
    input: 'z.iso.date()',
    output: 'z.iso.date()',
    samples: ["'2030-03-08'", "'2031-11-01'"],
  },
};

const ALIASES: Record<string, string> = { int: 'integer', float: 'number', bool: 'boolean' };
const AUTOMATIC = ['id', 'created_at', 'updated_at'];
const MOST = 100;

export interface Field extends FieldType {
  /** The column, and the field of forms and JSON. */
  name: string;
  label: string;
  kind: string;
  optional: boolean;
}

/** Reads `price:number`, `note:text:optional` and `note:text?`, also with commas between them. */
export function parseFields(words: string[]): Field[] {
  const specs = words.flatMap((word) => word.split(/[\s,]+/)).filter(Boolean);
  if (specs.length > MOST) throw usageError(`Give ${MOST} fields at most.`);
  const fields = specs.map(parseField);
  for (const field of fields) {
    const { name } = field;
    if (AUTOMATIC.includes(name)) throw usageError(`Leave out "${name}": every table gets it.`);
    if (name in Object.prototype) throw usageError(`Every object has "${name}". Rename the field.`);
    if (fields.find((each) => each.name === name) !== field) {
      throw usageError(`The field "${name}" is given twice.`);
    }
  }
  return fields;
}

function parseField(spec: string): Field {
  const [given = '', typed = 'string', ...flags] = spec.replace('?', '').split(':');
  const { snake: name, title: label } = Name.parse(given);
  const word = typed.toLowerCase();
  const kind = Object.hasOwn(ALIASES, word) ? ALIASES[word]! : word;
  if (!Object.hasOwn(TYPES, kind) || flags.some((flag) => flag.toLowerCase() !== 'optional')) {
    throw usageError(
      `"${spec}" is no field. Write name:type or name:type:optional; the types are ${Object.keys(TYPES).join(', ')}.`,
    );
  }
  return { ...TYPES[kind]!, name, label, kind, optional: spec.includes('?') || flags.length > 0 };
}

/** The expression with which a view prints a field of a row. */
export function display({ name, kind }: Field, row: string): string {
  const value = `${row}.${name}`;
  if (kind === 'boolean') return `${value} ? 'Yes' : 'No'`;
  return kind === 'date' ? `date(${value})` : value;
}
