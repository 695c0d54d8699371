import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MaxiterError } from '@maxiter/core';
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Message, parseMessage } from './message.ts';
import { canonicalTag } from './tags.ts';

/** Messages by locale, then by key. */
export type Messages = Map<string, Map<string, Message>>;

const MAX_BYTES = 5 * 1024 * 1024;

/** Reads folders of `<tag>.json`, each once, and gathers the faults of them all. */
export class LocaleFiles {
  readonly #folders = new Map<string, Messages>();
  readonly #faults = new Set<string>();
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

  throwIfFaulty(): void {
    if (this.#faults.size === 0) return;
    const list = [...this.#faults].slice(0, 50).join('\n  ');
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
      if (!locale) this.fault(`${file} is not named for a language, as de.json or pt-BR.json is.`);
      else if (messages.has(locale)) this.fault(`${file} is a second file for ${locale}.`);
      else messages.set(locale, this.#readFile(file, locale));
    }
    return messages;
  }

  #readFile(file: string, locale: string): Map<string, Message> {
    const messages = new Map<string, Message>();
    const text = this.#textOf(file);
    const fault = (offset: number, what: string) =>
      this.fault(`${file}:${text.slice(0, offset).split('\n').length} ${what}.`);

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
            if (value.value) messages.set(key, parseMessage(value.value, locale, file));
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
    return messages;
  }

  #textOf(file: string): string {
    if (statSync(file).size > MAX_BYTES) {
      this.fault(`${file} is larger than 5 MiB.`);
      return '';
    }
    const text = decode(readFileSync(file));
    if (text === undefined) this.fault(`${file} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
    return text ?? '';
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
