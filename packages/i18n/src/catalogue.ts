import { join } from 'node:path';
import { type Instance, type Logger, MaxiterError } from '@maxiter/core';
import type { Config } from './config.ts';
import { LocaleFiles } from './locale-files.ts';
import { LocaleMessages } from './locale-messages.ts';
import { Memo } from './memo.ts';
import { Formatter, type Message, parseMessage } from './message.ts';
import { compareWithSource } from './source-comparison.ts';
import { canonicalTag, languageOf, lineageOf, PSEUDO_LOCALE, writingOf } from './tags.ts';

type Languages = Pick<Config, 'locales' | 'fallbacks'>;

export const sourceLocaleOf = (instance: Instance | undefined): string =>
  canonicalTag(instance?.declared('sourceLocale')) ?? 'en';

/** The messages of one instance, with the app's overrides laid over them. */
export class Catalogue {
  readonly instance: string;
  /** The language of its keys. */
  readonly source: string;
  readonly languages: Languages;
  readonly #messages = new Map<string, LocaleMessages>();
  readonly #keys = new Set<string>();
  readonly #chains = new Memo<string[]>();
  readonly #fromKeys = new Memo<Message>();
  readonly #formatter = new Formatter();

  constructor(instance: string, source: string, languages: Languages) {
    this.instance = instance;
    this.source = source;
    this.languages = languages;
  }

  /** For an app without i18n: the module's own file for its source language, and nothing else. */
  static alone(instance: Instance, logger: Logger): Catalogue {
    const source = sourceLocaleOf(instance);
    const catalogue = new Catalogue(instance.name, source, { locales: [source], fallbacks: {} });
    const files = new LocaleFiles(lineageOf(source));
    if (instance.folder) {
      const folder = join(instance.folder, 'locales');
      catalogue.add(folder, files);
      files.warnOfUnread(folder);
    }
    files.report(logger);
    return catalogue;
  }

  /** Those of all locales. */
  get keys(): ReadonlySet<string> {
    return this.#keys;
  }

  /** A later folder outranks an earlier one. */
  add(folder: string, files: LocaleFiles): void {
    const read = files.in(folder);
    for (const [locale, messages] of read) {
      this.#messagesOf(locale).add(messages);
      for (const key of messages.keys()) this.#keys.add(key);
    }
    this.#warnOfRegions(read, files);
  }

  /** Says that its keys so far are text in a language, which need not be its source. */
  keysAreIn(locale: string): void {
    const messages = [...this.#keys].map((key) => [key, parseMessage(key, locale)] as const);
    this.#messagesOf(locale).add(new Map(messages));
  }

  /** Reports translations that do not fit the values which their source is given. */
  checkValues(files: LocaleFiles): void {
    const sourceLocales = lineageOf(this.source);
    for (const messages of this.#messages.values()) {
      for (const [key, message] of messages.entries()) {
        const source = this.find(key, sourceLocales) ?? this.#asText(key);
        if (source) compareWithSource(key, message, source, files);
      }
    }
  }

  /** The locales to try, the wanted one first. It ends at the source language, which lacks nothing. */
  chainOf(wanted: string | undefined): string[] {
    return this.#chains.get(wanted ?? '', () => {
      const { locales, fallbacks } = this.languages;
      const own = lineageOf(canonicalTag(wanted) ?? locales[0]!);
      const steps = [own[0]!, ...own.flatMap((tag) => fallbacks[tag] ?? []), locales[0]!];
      const last = steps.findIndex((tag) => languageOf(tag) === languageOf(this.source));
      const tried = last === -1 ? steps : steps.slice(0, last + 1);
      return [...new Set([...tried, this.source].flatMap(lineageOf))];
    });
  }

  find(key: string, locales: readonly string[]): Message | undefined {
    for (const locale of locales) {
      const message = this.#messages.get(locale)?.find(key);
      if (message) return message;
    }
    return undefined;
  }

  /** Text, and between it the values that are objects. */
  translate(key: string, values: object | undefined, wanted: string | undefined): unknown[] {
    const chain = this.chainOf(wanted);
    try {
      const message = this.find(key, chain) ?? (values && this.#parseKey(key));
      const parts = message ? this.format(message, values, chain[0]!) : [key];
      return chain[0] === PSEUDO_LOCALE ? ['⟦', ...parts, '⟧'] : parts;
    } catch (cause) {
      const reason = `${cause instanceof SyntaxError ? 'It ' : ''}${(cause as Error).message}`;
      throw new MaxiterError(
        'MX_I18N_MESSAGE',
        `"${this.instance}" cannot say ${JSON.stringify(key)} in ${chain[0]}. ${reason.replace(/ to the string .*|\.$/s, '')}. Correct the message, or the values that t() is given.`,
        { cause },
      );
    }
  }

  /** A message that stands in from another language needs that language's plural rules. */
  format(message: Message, values: object | undefined, wanted: string): unknown[] {
    const locale = languageOf(wanted) === languageOf(message.locale) ? wanted : message.locale;
    return this.#formatter.parts(message, locale, values);
  }

  #messagesOf(locale: string): LocaleMessages {
    if (!this.#messages.has(locale)) this.#messages.set(locale, new LocaleMessages());
    return this.#messages.get(locale)!;
  }

  /** `de-DE.json` does nothing for an app that offers `de`. */
  #warnOfRegions(read: ReadonlyMap<string, Map<string, Message>>, files: LocaleFiles): void {
    const { locales } = this.languages;
    const reached = locales.flatMap((locale) => this.chainOf(locale));
    const served = [this.source, ...reached.filter((tag) => read.has(tag))].map(languageOf);
    for (const [locale, messages] of read) {
      const offered = locales.find((tag) => writingOf(tag) === writingOf(locale));
      const [first] = messages.values();
      if (!first || !offered || served.includes(languageOf(locale))) continue;
      files.warn(
        `${first.file} is not used for ${offered}. Name it ${offered}.json, or give i18n fallbacks: { '${offered}': ['${locale}'] }.`,
      );
    }
  }

  #parseKey(key: string): Message {
    return this.#fromKeys.get(key, () => parseMessage(key, this.source));
  }

  /** A single word may be a symbol, which says nothing about its values. */
  #asText(key: string): Message | undefined {
    try {
      return /[\s{]/.test(key.trim()) ? this.#parseKey(key) : undefined;
    } catch {
      return undefined;
    }
  }
}
