import { Html } from './html.ts';
import { ViewError } from './view-error.ts';

const PLACEHOLDER = /\0[\da-f-]{36}(\d+|head)\0/;

/** What a partial, a block or `capture` has printed. It has a string's methods, as in Eta. */
class Printed extends Html {
  get length(): number {
    return this.toString().length;
  }
}

for (const name of Reflect.ownKeys(String.prototype)) {
  const method: unknown = Reflect.get(String.prototype, name);
  if (name in Printed.prototype || typeof method !== 'function') continue;
  // The result is a plain string, since it may now hold a user's text.
  function value(this: Printed, ...args: unknown[]): unknown {
    const text = this.toString();
    if (!/^(trim|concat)/.test(String(name)) && PLACEHOLDER.test(text)) {
      throw new ViewError(
        'MX_VIEW_FAILED',
        `${String(name)}() cannot work on markup whose embed, head() or summary() is filled in later. Print that markup as it is.`,
      );
    }
    return Reflect.apply(method as Function, text, args);
  }
  Object.defineProperty(Printed.prototype, name, { value, writable: true, configurable: true });
}

/** Nothing is the empty string, so that `if` and `||` can ask. */
export const printed = (markup: string): Html | '' => markup && new Printed(markup);
