import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ValidationError } from '../http-errors.ts';
import { andThen, isPromise, type MaybePromise } from '../maybe-promise.ts';
import { BEYOND_JSON, prune } from './from-json.ts';
import type { Schema } from './json-schema.ts';
import { libraryOf } from './libraries/index.ts';
import { sentenceFor } from './messages.ts';
import { PARSERS } from './parse-text.ts';
import { Shape } from './shape.ts';
import { memberOf } from './values.ts';

const MAX_ISSUES = 100;
type Result = StandardSchemaV1.Result<unknown>;

/** A schema, with what was learnt about it at boot. */
export class Validator {
  readonly schema: Schema;
  readonly shape: Shape | undefined;
  readonly takesFiles: boolean;
  /** Whether JSON must be converted for it. */
  readonly isBeyondJson: boolean;
  readonly #standard: Schema['~standard'];
  readonly #prunes: boolean;

  constructor(schema: Schema) {
    this.schema = schema;
    this.shape = Shape.of(schema);
    this.takesFiles = this.shape?.holds(['file']) ?? false;
    this.isBeyondJson = this.shape?.holds(BEYOND_JSON) ?? false;
    this.#standard = schema['~standard'];
    this.#prunes = this.shape !== undefined && !['zod', 'valibot'].includes(this.#standard.vendor);
  }

  /** Gives the valid value or throws a `ValidationError`. `isText` says that it came as strings. */
  validate(value: unknown, isText = false): MaybePromise<unknown> {
    let result = this.#standard.validate(this.#prunes ? prune(value, this.shape!) : value);
    if (isText && !this.shape) result = this.#convertByIssues(structuredCopy(value), result, 3);
    return isPromise(result)
      ? result.then((settled) => this.#unwrap(settled, value))
      : this.#unwrap(result, value);
  }

  #unwrap(result: Result, input: unknown): unknown {
    if (!result.issues) return result.value;
    const issues = result.issues.slice(0, MAX_ISSUES);
    const errors = byField(issues, (issue) => this.#messageOf(issue, input));
    throw new ValidationError(errors, { cause: issues });
  }

  #messageOf(issue: StandardSchemaV1.Issue, input: unknown): string {
    const fault = libraryOf(this.schema).faultOf(issue);
    if (!fault) return issue.message;
    const path = pathOf(issue);
    const shape = path.reduce((outer, key) => outer?.child(key), this.shape);
    return sentenceFor(fault, path.reduce(memberOf, input), shape) ?? issue.message;
  }

  /** A schema that cannot describe itself still says in its issues what it expected. */
  #convertByIssues(
    value: unknown,
    result: MaybePromise<Result>,
    tries: number,
  ): MaybePromise<Result> {
    return andThen(result, (settled) => {
      const converted = settled.issues?.filter((issue) => convertAt(value, issue));
      if (!converted?.length || tries === 0) return settled;
      return this.#convertByIssues(value, this.#standard.validate(value), tries - 1);
    });
  }
}

/** Messages by field; by default in the library's own words, which suit a developer. */
export function byField(
  issues: readonly StandardSchemaV1.Issue[],
  word = (issue: StandardSchemaV1.Issue) => issue.message,
): Record<string, string[]> {
  const groups = Map.groupBy(issues, (issue) => pathOf(issue).join('.'));
  return Object.fromEntries([...groups].map(([field, own]) => [field, own.map(word)]));
}

const pathOf = ({ path = [] }: StandardSchemaV1.Issue) =>
  Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));

function convertAt(root: unknown, issue: StandardSchemaV1.Issue): boolean {
  const expected = 'expected' in issue ? String(issue.expected).toLowerCase() : '';
  const path = pathOf(issue);
  const key = path.pop();
  const holder = Object(path.reduce((outer, step) => Reflect.get(Object(outer), step), root));
  const sent: unknown = key === undefined ? undefined : holder[key];
  const text: unknown = expected === 'boolean' && Array.isArray(sent) ? sent.at(-1) : sent;
  if (key === undefined || typeof text !== 'string') return false;
  if (expected !== 'array' && !Object.hasOwn(PARSERS, expected)) return false;
  if (text.trim() === '') return delete holder[key];
  holder[key] = expected === 'array' ? [text] : (PARSERS[expected]!(text.trim()) ?? text);
  return holder[key] !== text;
}

function structuredCopy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(structuredCopy);
  if (Object(value).constructor !== Object || !value) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, structuredCopy(item)]),
  );
}
