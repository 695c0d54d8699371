import { join } from 'node:path';
import type { Sandbox } from '../sandbox.ts';
import { type Database, linesOf } from './database.ts';

/** One file, which all processes of the site share. */
export class Sqlite implements Database {
  readonly #file: string;

  constructor(sandbox: Sandbox) {
    this.#file = join(sandbox.folder, 'site.sqlite');
  }

  get url(): string {
    return `sqlite:${this.#file}`;
  }

  async create(): Promise<void> {
    await this.column('vacuum');
  }

  column(query: string): Promise<string[]> {
    return linesOf('sqlite3', ['-init', '/dev/null', '-cmd', '.timeout 10000', this.#file, query]);
  }
}
