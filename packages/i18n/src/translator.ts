import { currentContext } from '@maxiter/core';
import type { Catalogue } from './catalogue.ts';

/** The messages of the instance that injects it, in the language of the running request or job. */
export abstract class Translator {
  /** The locales that the app offers, the default first. */
  abstract readonly locales: readonly string[];
  /** `ctx.locale`, else the default. */
  abstract readonly locale: string;
  /** The message for a key, as plain text. A key that no file has is its own message. */
  abstract readonly t: (key: string, values?: object, locale?: string) => string;
}

export function translatorOf(catalogue: Catalogue): Translator {
  return {
    locales: catalogue.languages.locales,
    get locale() {
      return catalogue.chainOf(currentContext()?.locale)[0]!;
    },
    t: (key, values, locale = currentContext()?.locale) =>
      catalogue.translate(key, values, locale).join(''),
  };
}
