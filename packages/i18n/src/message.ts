import { type Formatters, formatToParts, IntlMessageFormat } from 'intl-messageformat';
import { Memo } from './memo.ts';

type Elements = ReturnType<IntlMessageFormat['getAst']>;

/** A parsed ICU message. */
export interface Message {
  readonly locale: string;
  readonly elements: Elements;
  /** Undefined for a key that is its own message. */
  readonly file?: string;
}

/** Throws a `SyntaxError` that says what is wrong. */
export function parseMessage(text: string, locale: string, file?: string): Message {
  // To ICU, the apostrophe of `l'{name}` would begin a quotation and swallow the value.
  const source = text.replace(/(?<=\p{L})'(?=\{\w)/gu, "''");
  try {
    const format = new IntlMessageFormat(source, locale, undefined, { ignoreTag: true });
    return { locale, file, elements: format.getAst() };
  } catch (cause) {
    const reason = (cause as Error).message.toLowerCase().replaceAll('_', ' ');
    throw new SyntaxError(`is no ICU message (${reason})`, { cause });
  }
}

const LITERAL = 0;

/** The names of the values that a message uses. */
export function namesIn(elements: Elements): string[] {
  return elements.flatMap((element) => [
    ...(Number(element.type) !== LITERAL && 'value' in element ? [element.value] : []),
    ...('options' in element
      ? Object.values(element.options).flatMap(({ value }) => namesIn(value))
      : []),
  ]);
}

/** Fills messages in. */
export class Formatter {
  readonly #formatters: Formatters = {
    getNumberFormat: kept(
      (locale, options) => new Intl.NumberFormat(locale, options as Intl.NumberFormatOptions),
    ),
    getPluralRules: kept((locale, options) => new Intl.PluralRules(locale, options)),
    // As with the views' `date`, a page is the same from every server.
    getDateTimeFormat: kept(
      (locale, options) => new Intl.DateTimeFormat(locale, { timeZone: 'UTC', ...options }),
    ),
  };

  /** Text, and between it the values that are objects. */
  parts({ elements }: Message, locale: string, values: object | undefined): unknown[] {
    const { formats } = IntlMessageFormat;
    const given = values as Record<string, string> | undefined;
    return formatToParts(elements, locale, this.#formatters, formats, given).map(
      ({ value }) => value,
    );
  }
}

function kept<Args extends unknown[], Made>(make: (...args: Args) => Made) {
  const memo = new Memo<Made>();
  return (...args: Args) => memo.get(JSON.stringify(args), () => make(...args));
}
