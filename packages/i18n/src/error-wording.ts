import { type HttpError, ValidationError } from '@maxiter/core';
import type { Catalogue } from './catalogue.ts';
import { type Issue, zodDefault } from './zod-defaults.ts';

/** Recognises a finished message of the framework, and takes its values out again. */
export interface Pattern {
  key: string;
  expression: RegExp;
}

const MAX_MATCHED_LENGTH = 500;

export function patternsOf(keys: Iterable<string>): Pattern[] {
  return [...keys]
    .filter((key) => /\{\w+\}/.test(key))
    .map((key) => {
      const literal = key.replace(/[.*+?^$()|[\]\\]/g, '\\$&');
      const source = literal.replace(/\{([a-z]\w*)\}|[{}]/gi, (brace, name?: string) =>
        name ? `(?<${name}>.+?)` : `\\${brace}`,
      );
      return { key, expression: new RegExp(`^${source}$`, 's') };
    });
}

/** Says errors in one locale. Their messages may hold a client's text, so none is parsed as ICU. */
export class ErrorWording {
  readonly #sources: Catalogue[];
  readonly #patterns: Pattern[];
  readonly #wanted: string | undefined;

  constructor(sources: Catalogue[], wanted: string | undefined, patterns: Pattern[] = []) {
    this.#sources = sources;
    this.#patterns = patterns;
    this.#wanted = wanted;
  }

  /** A copy of the same class, for `onError` to recognise. The original may be shared. */
  of(error: HttpError, headers = error.headers): HttpError {
    const { stack, cause } = error;
    const words =
      error instanceof ValidationError
        ? this.#validation(error)
        : { message: this.#say(error.message) ?? error.message };
    const copy: HttpError = Object.create(Object.getPrototypeOf(error));
    return Object.assign(copy, error, { stack, cause, headers }, words);
  }

  #validation(error: ValidationError) {
    const issues: Issue[] = Array.isArray(error.cause) ? error.cause : [];
    const byField = Map.groupBy(issues, (issue) =>
      Array.from(issue?.path ?? [], (step) =>
        String(typeof step === 'object' ? step.key : step),
      ).join('.'),
    );
    const entries = Object.entries(error.errors).map(([field, messages]) => [
      field,
      messages.map((text, at) => this.#fault(text, byField.get(field)?.[at])),
    ]);
    const { errors, message } = new ValidationError(Object.fromEntries(entries));
    const opening = 'Invalid input.';
    return { errors, message: message.replace(opening, () => this.#say(opening) ?? opening) };
  }

  #fault(text: string, issue: Issue | undefined): string {
    // A translation may be keyed by the schema library's own words.
    const original =
      issue && issue.message !== text ? this.#lookUp(issue.message, issue) : undefined;
    const said = original ?? this.#say(text, issue) ?? text;
    if (said !== text || !issue) return said;
    const standard = zodDefault(issue, this.#sources.at(-1)!.chainOf(this.#wanted));
    // In English the framework's sentence stands, rather than the text of zod.
    return standard && standard !== issue.message ? standard : text;
  }

  #say(text: string, values?: object): string | undefined {
    const exact = this.#lookUp(text, values);
    if (exact !== undefined || text.length > MAX_MATCHED_LENGTH) return exact;
    for (const { key, expression } of this.#patterns) {
      const found = expression.exec(text);
      if (found) return this.#lookUp(key, { ...found.groups });
    }
    return undefined;
  }

  #lookUp(key: string, values: object | undefined): string | undefined {
    for (const catalogue of this.#sources) {
      const chain = catalogue.chainOf(this.#wanted);
      const message = catalogue.find(key, chain);
      try {
        if (message) return catalogue.format(message, values, chain[0]!).join('');
      } catch {
        // It needs values that this error does not have.
      }
    }
    return undefined;
  }
}
