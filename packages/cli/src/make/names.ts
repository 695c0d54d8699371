import pluralize from 'pluralize';
import { usageError } from '../cli-error.ts';

const LONGEST = 40;

/** One name, in each spelling that generated code needs. */
export class Name {
  readonly #words: string[];

  private constructor(words: string[]) {
    this.#words = words;
  }

  static parse(given: string, longest = LONGEST): Name {
    const text = given.trim();
    if (!/^[a-z][a-z\d_ -]*$/i.test(text) || text.length > longest) {
      throw usageError(
        `${JSON.stringify(given.slice(0, 80))} is no name. Use up to ${longest} of a-z, digits, "-" and "_", with a letter first.`,
      );
    }
    const spaced = text
      .replace(/([a-z\d])([A-Z])/g, '$1 $2')
      .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1 $2');
    return new Name(spaced.toLowerCase().match(/[a-z\d]+/g)!);
  }

  get kebab(): string {
    return this.#words.join('-');
  }

  get snake(): string {
    return this.#words.join('_');
  }

  get pascal(): string {
    return this.#words.map(capitalize).join('');
  }

  get camel(): string {
    return this.#words[0] + this.#words.slice(1).map(capitalize).join('');
  }

  /** As it stands in a sentence. */
  get text(): string {
    return this.#words.join(' ');
  }

  get title(): string {
    return capitalize(this.text);
  }

  get singular(): Name {
    return this.#withLast(pluralize.singular);
  }

  get plural(): Name {
    return this.#withLast(pluralize.plural);
  }

  /** `ReportController` is the controller `report`. */
  without(suffix: string): Name {
    const ends = this.#words.length > 1 && this.#words.at(-1) === suffix;
    return ends ? new Name(this.#words.slice(0, -1)) : this;
  }

  #withLast(change: (word: string) => string): Name {
    const last = this.#words.at(-1)!;
    return new Name(this.#words.with(-1, change(last) || last));
  }
}

const capitalize = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
