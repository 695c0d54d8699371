import { unsupported } from '../../errors.ts';
import type { Level, Source } from '../level.ts';
import type { Call, Expression } from '../syntax/expression.ts';
import { type Term, termOf } from '../term.ts';
import type { Translation } from '../translation.ts';
import { literalOf } from '../values/literals.ts';
import { JSONB, JSON_VALUE, TEXT, type Type, UNKNOWN } from '../values/types.ts';
import { about, settle } from './constants.ts';
import { convert, mysqlTime } from './conversions.ts';

/** A key, or a place in an array, counted from its end if negative. */
type Step = string | number;

/** Reads the `$.key[0]` of SQLite and MySQL. Undefined for wildcards and the like. */
function parsePath(path: string): Step[] | undefined {
  const steps: Step[] = [];
  const pattern = /\.(?:("(?:[^"\\]|\\.)*")|([^."[*]+))|\[(?:(\d+)|#(-\d+)|last(-\d+)?)\]/y;
  for (pattern.lastIndex = 1; pattern.lastIndex < path.length;) {
    const [found, quoted, plain, index, fromEnd, fromLast = 0] = pattern.exec(path) ?? [];
    if (!found) return undefined;
    if (quoted) steps.push(quoted.slice(1, -1).replaceAll(/\\(.)/g, '$1'));
    else steps.push(plain ?? Number(index ?? fromEnd ?? Number(fromLast) - 1));
  }
  return steps;
}

function stepsOf(t: Translation, { constant }: Term): Step[] | undefined {
  const given =
    constant &&
    about(t, constant, (value, isNumber) => {
      if (isNumber || typeof value === 'number')
        return Number.isInteger(Number(value)) ? Number(value) : undefined;
      return typeof value === 'string' ? value : undefined;
    });
  if (given === undefined) return undefined;
  return typeof given === 'string' && /^\$[.[]/.test(given) ? parsePath(given) : [given];
}

function pathOf(t: Translation, steps: Step[]): string {
  const fromEnd = (at: number) =>
    t.dialect === 'sqlite' ? `#${at}` : at === -1 ? 'last' : `last${at + 1}`;
  const legs = steps.map((step) =>
    typeof step === 'string' ? `.${JSON.stringify(step)}` : `[${step < 0 ? fromEnd(step) : step}]`,
  );
  return stringOf(t, `$${legs.join('')}`);
}

const stringOf = (t: Translation, text: string) =>
  /[\\\0]/.test(text) ? literalOf(text, t.dialect) : `'${text.replaceAll("'", "''")}'`;

const onlyIf = (conditions: string[], sql: string) =>
  conditions.length > 0 ? `(case when ${conditions.join(' and ')} then ${sql} end)` : sql;

/** `->` gives JSON and `->>` gives text, in PostgreSQL's form with steps or the others' with a path. */
export function jsonPath(level: Level, expression: Extract<Expression, { kind: 'path' }>): Term {
  const { t } = level;
  const asText = expression.operator === '->>';
  const steps: Step[] = [];
  let base: Expression = expression;
  while (base.kind === 'path' && (base === expression || base.operator === '->')) {
    const more = stepsOf(t, level.term(base.step));
    if (!more) break;
    steps.unshift(...more);
    base = base.left;
  }
  const document = level.term(base === expression ? expression.left : base);
  const { sql } = document.constant ? convert(t, document, JSON_VALUE) : document;
  if (base === expression) {
    const step = level.term(expression.step, true).sql;
    if (t.dialect !== 'mysql') return termOf(`(${sql} ${expression.operator} ${step})`, UNKNOWN);
    const found = `json_extract(${sql}, ${step})`;
    return termOf(asText ? `json_unquote(${found})` : found, UNKNOWN);
  }
  const type = asText ? TEXT : document.type.binary ? JSONB : JSON_VALUE;
  const result = (text: string): Term => ({ ...termOf(text, type), fromJson: true });

  if (t.dialect === 'postgres') {
    const json = document.type.kind === 'text' ? `cast(${sql} as json)` : sql;
    if (steps.length === 0) return result(asText ? `(${json} #>> '{}')` : json);
    const legs = steps.map((step) => (typeof step === 'string' ? stringOf(t, step) : `(${step})`));
    const upTo = (count: number) => [json, ...legs.slice(0, count)].join(' -> ');
    const chain = `(${upTo(-1)} ${expression.operator} ${legs.at(-1)})`;
    // It may be an hstore, whose `->` gives text.
    if (!asText && document.type.kind === 'unknown') return termOf(chain, UNKNOWN);
    // A jsonb that is neither array nor object counts as an array of one.
    const arrays = steps.flatMap((step, at) =>
      document.type.binary && (step === 0 || step === -1)
        ? `jsonb_typeof(${upTo(at)}) = 'array'`
        : [],
    );
    return result(onlyIf(arrays, chain));
  }
  const path = pathOf(t, steps);
  if (t.dialect === 'sqlite') {
    const [json, text] = [`(${sql} -> ${path})`, `(${sql} ->> ${path})`];
    if (!asText) return result(json);
    const step = level.term(expression.step).sql;
    const indexed =
      expression.left.kind !== 'path' && /^'(?:\$|\w+'$)/.test(step) && !/^'\d/.test(step)
        ? `(${sql} ->> ${step})`
        : text;
    return {
      ...result(`iif(json_type(${sql}, ${path}) in ('text', 'null'), ${text}, ${json})`),
      indexed,
    };
  }
  // MySQL takes anything that is no array for an array of one.
  const arrays = steps.flatMap((step, at) =>
    typeof step === 'number'
      ? `cast(json_type(json_extract(${sql}, ${pathOf(t, steps.slice(0, at))})) as char) = 'ARRAY'`
      : [],
  );
  const found = `json_extract(${sql}, ${path})`;
  const conditions = asText ? [...arrays, `cast(json_type(${found}) as char) <> 'NULL'`] : arrays;
  const value = asText ? t.exactly(`json_unquote(${found})`) : found;
  return result(onlyIf(conditions, value));
}

/** The SQL that makes a JSON function see the value as PostgreSQL's `to_json` gives it. */
function member(t: Translation, given: Term): string {
  const term = settle(t, given);
  const { sql, type } = term;
  if (t.dialect === 'postgres') return sql;
  const parsed = (text: string) =>
    t.dialect === 'sqlite' ? `json(${text})` : `json_extract(${text}, '$')`;
  const text = () => convert(t, term, TEXT).sql;
  const sqlite = t.dialect === 'sqlite';
  switch (type.kind) {
    case 'json':
      return parsed(sql);
    case 'boolean':
      return parsed(text());
    case 'real':
    case 'decimal':
      return sqlite ? parsed(text()) : sql;
    case 'timestamp':
      return sqlite
        ? `(replace(${text()}, ' ', 'T') || ':00')`
        : `concat(${mysqlTime(sql, 'T')}, '+00:00')`;
    case 'blob':
      return sqlite
        ? `iif(${sql} is null, null, '\\x' || lower(hex(${sql})))`
        : `concat(char(92 using utf8mb4), 'x', lower(hex(${sql})))`;
    case 'text':
      // Text that came from a JSON function would be taken for JSON again.
      return sqlite ? `(${sql} || '')` : `cast(${sql} as char)`;
    default:
      return sql;
  }
}

function objectOf(t: Translation, pairs: [key: string, value: Term][]): Term {
  // PostgreSQL's functions take 100 arguments.
  if (pairs.length > 50 && t.dialect === 'postgres') {
    throw unsupported(
      'PostgreSQL builds a JSON object of at most 50 keys',
      'Select them with jsonObjectFrom()',
    );
  }
  const list = pairs.map(([key, value]) => `${key}, ${member(t, value)}`).join(', ');
  return termOf(
    `${t.dialect === 'postgres' ? 'json_build_object' : 'json_object'}(${list})`,
    jsonTypeOf('json_object'),
    false,
  );
}

function sourceNamed(level: Level, expression: Expression): Source | undefined {
  const [name, more] = expression.kind === 'column' ? expression.path : [];
  return name && !more && !level.find([name]) ? level.source(level.t.nameIn(name)) : undefined;
}

/** An argument of a JSON function. The name of a table stands for its row. */
export function jsonArgument(level: Level, expression: Expression): Term {
  const { t } = level;
  const source = sourceNamed(level, expression);
  if (!source) return settle(t, level.term(expression));
  const name = t.quote(source.name);
  if (t.dialect === 'postgres') return termOf(name, UNKNOWN);
  if (source.open)
    throw unsupported(`The columns of "${source.name}" are not known`, 'Select them by name');
  const terms = source.columns.map((column) =>
    level.read(`${name}.${t.quote(column.name)}`, column, source),
  );
  const object = objectOf(
    t,
    source.columns.map((column, at) => [stringOf(t, column.name), terms[at]!]),
  );
  if (!source.optional) return object;
  const isThere = terms.map(({ sql }) => `${sql} is not null`).join(' or ');
  return termOf(`(case when ${isThere} then ${object.sql} end)`, object.type);
}

/** The JSON text of a value; for null, the text "null". */
export function jsonText(t: Translation, term: Term): string {
  if (t.dialect === 'sqlite') return `json_quote(${member(t, term)})`;
  const json =
    term.type.kind === 'json' ? term.sql : `json_extract(json_array(${member(t, term)}), '$[0]')`;
  return `coalesce(cast(${json} as char), 'null')`;
}

/** Each database's name for building an object works on all. */
export function jsonCall(level: Level, { name, args, written }: Call): Term | undefined {
  const { t } = level;
  const isOwn = t.dialect === 'postgres' && name !== 'json_object';
  if (/^(?:jsonb?_build_object|json_object)$/.test(name) && args.length % 2 === 0) {
    const pairs: [string, Term][] = [];
    for (let at = 0; at < args.length; at += 2) {
      const key = settle(t, level.term(args[at]!));
      // PostgreSQL has a `json_object` of its own, which takes arrays.
      if (key.type.kind !== 'text') return undefined;
      pairs.push([key.sql, jsonArgument(level, args[at + 1]!)]);
    }
    const object = objectOf(t, pairs);
    return isOwn
      ? termOf(object.sql.replace('json_build_object', written), jsonTypeOf(name), false)
      : object;
  }
  if (!/^(?:to_jsonb?|row_to_json)$/.test(name) || args.length !== 1) return undefined;
  const value = jsonArgument(level, args[0]!);
  if (isOwn)
    return termOf(
      `${written}(${value.sql})`,
      jsonTypeOf(name, sourceNamed(level, args[0]!) !== undefined),
    );
  if (value.type.kind === 'json') return value;
  return termOf(`(case when ${value.sql} is not null then ${jsonText(t, value)} end)`, JSON_VALUE);
}

/** What a function of this name gives. */
export const jsonTypeOf = (name: string, built = true): Type => ({
  ...(name.includes('jsonb') ? JSONB : JSON_VALUE),
  built,
});
