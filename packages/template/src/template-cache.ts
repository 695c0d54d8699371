import { statSync } from 'node:fs';
import { compile, type Template } from './compile.ts';

/** Compiled views by file, shared by the instances of one app. */
export class TemplateCache {
  readonly #entries = new Map<string, { template: Template; version: string }>();

  get(file: string, helpers: readonly string[], reload: boolean): Template {
    const key = `${helpers.join()}:${file}`;
    const version = reload ? versionOf(file) : '';
    let entry = this.#entries.get(key);
    if (entry?.version !== version) {
      entry = { template: compile(file, helpers), version };
      this.#entries.set(key, entry);
    }
    return entry.template;
  }
}

export function versionOf(file: string): string {
  const { mtimeMs, ctimeMs, size } = statSync(file);
  return `${mtimeMs} ${ctimeMs} ${size}`;
}
