import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type Logger, MaxiterError } from '@maxiter/core';
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { idlePartsOf } from './elements.ts';
import { type Message, parseMessage } from './message.ts';
import { canonicalTag } from './tags.ts';
import { tagsIn, unreadIn } from './unread-files.ts';

/** Messages by locale, then by key. */
type Messages = Map<string, Map<string, Message>>;

const MAX_BYTES = 5 * 1024 * 1024;
const MAX_REPORTED = 50;

/** Reads folders of `<tag>.json`, each once, and gathers the faults of them all. */
export class LocaleFiles {
  readonly #folders = new Map<string, Messages>();
  readonly #faults = new Set<string>();
  readonly #warnings = new Set<string>();
  readonly #read = new Set<string>();
  readonly #only: readonly string[] | undefined;

  /** With `only`, the files of other locales are left unread. */
  constructor(only?: readonly string[]) {
    this.#only = only;
  }

  in(folder: string): Messages {
    if (!this.#folders.has(folder)) this.#folders.set(folder, this.#readFolder(folder));
    return this.#folders.get(folder)!;
  }

  fault(text: string): void {
    this.#faults.add(text);
  }

  /** For a mistake that an app can run with. */
  warn(text: string): void {
    this.#warnings.add(text);
  }

  /** Warns of the translations below a `locales` folder that have not been read. */
  warnOfUnread(folder: string): void {
    for (const file of unreadIn(folder, this.#read)) {
      const path = relative(folder, file);
      if (this.#only && !tagsIn(path).some((tag) => this.#only!.includes(tag))) continue;
      const remedy = /^modules[/\\]/.test(path)
        ? "An override is the app's locales/modules/<name>/<tag>.json, for a mounted instance or module that imports i18n."
        : 'Put its messages into locales/<tag>.json, such as locales/de.json.';
      this.warn(`${file} is not read. ${remedy}`);
    }
  }

  /** Logs the warnings, and throws if there are faults. */
  report(logger: Logger): void {
    const warnings = [...this.#warnings];
    const more = warnings.splice(MAX_REPORTED).length;
    if (more > 0) warnings.push(`The translations have ${more} more such mistakes.`);
    for (const text of warnings) logger.warn(text, { code: 'MX_I18N_FILE' });
    if (this.#faults.size === 0) return;
    const list = [...this.#faults].slice(0, MAX_REPORTED).join('\n  ');
    throw new MaxiterError('MX_I18N_FILE', `Correct these translations:\n  ${list}`);
  }

  #readFolder(folder: string): Messages {
    const messages: Messages = new Map();
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return messages;
    for (const name of readdirSync(folder).sort()) {
      const stem = /^([^.].*)\.jsonc?$/i.exec(name)?.[1];
      const locale = canonicalTag(stem);
      if (stem === undefined || (this.#only && !this.#only.includes(locale ?? ''))) continue;
      const file = join(folder, name);
      this.#read.add(file);
      if (!locale) this.fault(`${file} is not named for a language, as de.json or pt-BR.json is.`);
      else if (messages.has(locale)) this.fault(`${file} is a second file for ${locale}.`);
      else messages.set(locale, this.#readFile(file, locale));
    }
    return messages;
  }

  #readFile(file: string, locale: string): Map<string, Message> {
    const messages = new Map<string, Message>();
    const text = this.#textOf(file);
    if (text === undefined) return messages;
    const at = (offset: number, what: string) =>
      `${file}:${text.slice(0, offset).split('\n').length} ${what}.`;
    const fault = (offset: number, what: string) => this.fault(at(offset, what));

    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const seen = new Set<string>();
    const readGroup = (group: Node, prefix: string) => {
      for (const { children, offset } of group.children!) {
        const [name, value] = children as [Node, Node];
        const key = prefix + name.value;
        const keyFault = (what: string) => fault(offset, `${JSON.stringify(key)} ${what}`);
        if (value.type === 'object') readGroup(value, `${key}.`);
        else if (value.type !== 'string' && value.type !== 'null') keyFault('must be text');
        else if (seen.has(key)) keyFault('is there twice');
        else {
          seen.add(key);
          try {
            // Translators' tools leave what is not done yet empty.
            if (!value.value) continue;
            const message = parseMessage(value.value, locale, file);
            messages.set(key, message);
            for (const what of idlePartsOf(message.elements, locale))
              this.warn(at(offset, `${JSON.stringify(key)} ${what}`));
          } catch (error) {
            keyFault((error as Error).message);
          }
        }
      }
    };

    if (errors[0]) {
      const reason = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
      fault(errors[0].offset, `is not valid JSON (${reason.toLowerCase()})`);
    } else if (root?.type === 'object') readGroup(root, '');
    else if (root) fault(0, 'must hold an object such as { "Save": "Speichern" }');
    else this.warn(`${file} is empty. Write {} if it is to have no messages.`);

    const [outer, ...others] = new Set([...seen].map((key) => /^[^.]*(?=\.)/.exec(key)?.[0]));
    if (others.length === 0 && canonicalTag(outer) === locale) {
      this.warn(`${file} has all its keys under "${outer}". Move them to the top level.`);
    }
    return messages;
  }

  #textOf(file: string): string | undefined {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > MAX_BYTES) {
      this.fault(`${file} is ${stats?.isFile() ? 'larger than 5 MiB' : 'no file'}.`);
      return undefined;
    }
    const text = decode(readFileSync(file));
    if (text === undefined) this.fault(`${file} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
    return text;
  }
}

/** UTF-8 or UTF-16, with or without a byte-order mark. A code page would be a guess. */
export function decode(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  const big = first === 0 || (first === 0xfe && second === 0xff);
  const little = second === 0 || (first === 0xff && second === 0xfe);
  if (!big && !little && !isUtf8(bytes)) return undefined;
  const text = new TextDecoder(big ? 'utf-16be' : little ? 'utf-16le' : 'utf-8').decode(bytes);
  return text.includes('\0') ? undefined : text.replace(/\r\n?/g, '\n');
}
