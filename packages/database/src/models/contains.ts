import { type Expression, ValueNode } from 'kysely';
import { valueError } from '../errors.ts';

/** A pattern for `like` and `ilike`. In a Model's `where` it stands for `ilike`. */
export class Pattern implements Expression<string> {
  readonly #text: string;

  /** @internal */
  constructor(text: string) {
    this.#text = text;
  }

  get expressionType(): string | undefined {
    return undefined;
  }

  toOperationNode(): ValueNode {
    return ValueNode.create(this.#text);
  }
}

/**
 * Matches text that holds `words`, in which `%`, `_` and `\` mean only themselves.
 *
 * @example
 * posts.list({ where: { title: contains(words) } });
 * db.selectFrom('posts').where('title', 'ilike', contains(words));
 */
export function contains(words: string): Pattern {
  if (typeof words !== 'string') {
    throw valueError(
      `contains() takes a string, and was given ${words === null ? 'null' : typeof words}.`,
    );
  }
  return new Pattern(`%${words.replaceAll(/[\\%_]/g, '\\$&')}%`);
}
