import type { Dialect } from '../../database-url.ts';

export type Kind =
  | 'boolean'
  | 'integer'
  | 'decimal'
  | 'real'
  | 'text'
  | 'uuid'
  | 'date'
  | 'timestamp'
  | 'json'
  | 'blob'
  | 'null'
  | 'unknown';

/** The type of a column or an expression, as PostgreSQL would see it. */
export interface Type {
  kind: Kind;
  /** A decimal's places, where they are known. */
  scale?: number;
  /** A decimal's digits. One that has them is declared, not computed, and is read as a string. */
  precision?: number;
  /** The most characters of a text. */
  length?: number;
  /** An integer of fewer than 64 bits on PostgreSQL, such as a literal. */
  narrow?: boolean;
  /** One of MySQL's integers that go up to 2⁶⁴. */
  unsigned?: boolean;
  /** The digits of a time's fraction, where they are known. */
  places?: number;
  /** PostgreSQL's jsonb, which does not mix with its json. */
  binary?: boolean;
  /** An object or array that a query made of columns, whose integers may be too large for a number. */
  built?: boolean;
}

export const BOOLEAN: Type = { kind: 'boolean' };
export const INTEGER: Type = { kind: 'integer' };
export const NARROW: Type = { kind: 'integer', narrow: true };
export const REAL: Type = { kind: 'real' };
export const TEXT: Type = { kind: 'text' };
export const DATE: Type = { kind: 'date' };
export const TIMESTAMP: Type = { kind: 'timestamp' };
export const JSON_VALUE: Type = { kind: 'json' };
export const JSONB: Type = { kind: 'json', binary: true };
const BLOB: Type = { kind: 'blob' };
export const NULL: Type = { kind: 'null' };
export const UNKNOWN: Type = { kind: 'unknown' };
export const decimal = (scale: number | undefined): Type => ({ kind: 'decimal', scale });

const NAMES: [RegExp, Type][] = [
  [/^(?:bool|tinyint\(1\))/, BOOLEAN],
  [/^(?:(?:tiny|small|medium)?int|int[24])\b/, NARROW],
  [/^(?:integer|bigint|int8|(?:big)?serial)\b/, INTEGER],
  [/^(?:real|double|float)/, REAL],
  [/^uuid\b/, { kind: 'uuid' }],
  [/^json\b/, JSON_VALUE],
  [/^jsonb\b/, JSONB],
  [/^date$/, DATE],
  [/^(?:(?:tiny|medium|long)?blob|bytea|(?:var)?binary)\b/, BLOB],
  [/^(?:(?:tiny|medium|long)?text\b|clob|n?(?:var)?char|enum\(|set\()/, TEXT],
];

/** The type that a database, or a cast, calls by this name. */
export function typeNamed(name: string, dialect?: Dialect): Type {
  const text = name.trim().toLowerCase();
  if (text.endsWith(']')) return UNKNOWN;
  if (dialect === 'postgres' && text === 'integer') return NARROW;
  const digits = /^(?:decimal|numeric)\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)|$)/.exec(text);
  if (digits) {
    const [, precision, scale = 0] = digits;
    return precision
      ? { ...decimal(Number(scale)), precision: Number(precision) }
      : decimal(undefined);
  }
  if (dialect === 'mysql' && /^bigint.* unsigned/.test(text))
    return { kind: 'integer', unsigned: true };
  if (/^(?:timestamp|datetime)/.test(text)) {
    const usual = dialect === 'mysql' ? 0 : dialect === 'postgres' ? 6 : 3;
    return { kind: 'timestamp', places: Number(/\((\d)\)/.exec(text)?.[1] ?? usual) };
  }
  const length = /^(?:varchar|character varying)\s*\((\d+)\)/.exec(text)?.[1];
  if (length) return { kind: 'text', length: Number(length) };
  return NAMES.find(([pattern]) => pattern.test(text))?.[1] ?? UNKNOWN;
}

export function nameOf({ kind, precision, scale, length }: Type): string {
  if (precision !== undefined) return `decimal(${precision}, ${scale})`;
  return length === undefined ? kind : `varchar(${length})`;
}

export const isNumeric = ({ kind }: Type) =>
  kind === 'integer' || kind === 'decimal' || kind === 'real';
export const isTemporal = ({ kind }: Type) => kind === 'date' || kind === 'timestamp';

export const scaleOf = (type: Type) => (type.kind === 'decimal' ? type.scale : 0);

/** The type of a value that is computed from one of this type, and is not bound by its limits. */
export const unbounded = (type: Type): Type =>
  type.kind === 'decimal' ? decimal(type.scale) : type.kind === 'text' ? TEXT : type;

/** The type in which values of both can be compared or mixed, if there is one. */
export function commonType(a: Type, b: Type): Type | undefined {
  if (a.kind === 'null' || b.kind === 'null') return unbounded(a.kind === 'null' ? b : a);
  if (a.kind === 'unknown' || b.kind === 'unknown') return UNKNOWN;
  const has = (kind: Kind) => a.kind === kind || b.kind === kind;
  const counts = (type: Type) => isNumeric(type) || type.kind === 'boolean';
  if (counts(a) && counts(b) && (isNumeric(a) || isNumeric(b))) {
    if (has('real')) return REAL;
    if (!has('decimal')) return a.narrow && b.narrow ? NARROW : INTEGER;
    if (a.kind === b.kind && a.precision === b.precision && a.scale === b.scale) return a;
    const [first, second] = [scaleOf(a), scaleOf(b)];
    return decimal(
      first === undefined || second === undefined ? undefined : Math.max(first, second),
    );
  }
  if (a.kind === 'json' && b.kind === 'json')
    return { kind: 'json', binary: a.binary ?? b.binary, built: a.built && b.built };
  if (a.kind === b.kind) return unbounded(a);
  if (isTemporal(a) && isTemporal(b)) return TIMESTAMP;
  if (!has('text') || has('blob')) return undefined;
  // These have one text for each value, so that comparing the texts is right and never fails.
  if (has('integer') || has('boolean') || has('uuid')) return TEXT;
  const other = a.kind === 'text' ? b : a;
  return other.kind === 'decimal' ? decimal(undefined) : other;
}
