import { createHash } from 'node:crypto';
import { MaxiterError } from '@maxiter/core';

// PostgreSQL silently cuts names at 63 bytes and MySQL refuses more than 64 characters.
const MAX_BYTES = 63;
const HASH_LENGTH = 8;

/** Part of the stored format: the same name must be shortened in the same way for good. */
export function shorten(name: string, maxBytes = MAX_BYTES): string {
  if (Buffer.byteLength(name) <= maxBytes) return name;
  const characters = Array.from(name).slice(0, maxBytes);
  while (Buffer.byteLength(characters.join('')) >= maxBytes - HASH_LENGTH) characters.pop();
  const hash = createHash('sha256').update(name).digest('hex').slice(0, HASH_LENGTH);
  return `${characters.join('')}_${hash}`;
}

/** How an instance's names relate to the others on its database. Both throw to refuse. */
export interface Neighbours {
  /** The stored name of `table` of the import or child that the instance calls `alias`. */
  borrow(alias: string, table: string): string;
  assertOwn(name: string, stored: string): void;
}

// Table names may be computed, so what is remembered about them needs a limit.
const MAX_REMEMBERED = 10_000;

/** Turns the names that one instance's code uses into those in the database. */
export class TableNames {
  readonly instance: string;
  readonly prefix: string;
  readonly #neighbours: Neighbours | undefined;
  readonly #stored = new Map<string, string>();
  readonly #local = new Map<string, string>();

  constructor(instance: string, prefix: string, neighbours?: Neighbours) {
    this.instance = instance;
    this.prefix = prefix;
    this.#neighbours = neighbours;
  }

  /** Leaves every name as it is, for the package's own use of the catalog and the history. */
  static verbatim(): TableNames {
    return new TableNames('database', '');
  }

  /** For reading: an own table, or `import:table`. */
  table(name: string): string {
    return this.#stored.get(name) ?? this.#remember(name, this.#resolve(name));
  }

  /** For writing to a table or defining it. */
  ownTable(name: string): string {
    const stored = this.table(name);
    if (!name.includes(':')) return stored;
    throw new MaxiterError(
      'MX_TABLE_READ_ONLY',
      `"${this.instance}" tried to change "${name}". An exported table serves for reading, joins ` +
        `and foreign keys; change it through an action or an exported provider of its module.`,
    );
  }

  /** For an index, a constraint or a type. */
  object(name: string): string {
    const stored = shorten(this.prefix + name);
    this.#local.set(stored, name);
    return stored;
  }

  /** Whether this instance's code has asked for the stored name. */
  issued(stored: string): boolean {
    return this.#local.has(stored);
  }

  localName(stored: string): string {
    const unprefixed = stored.startsWith(this.prefix) ? stored.slice(this.prefix.length) : stored;
    return this.#local.get(stored) ?? unprefixed;
  }

  missing(stored: string, cause: unknown): MaxiterError {
    const name = this.localName(stored);
    const message =
      this.issued(stored) || stored.startsWith(this.prefix)
        ? `"${this.instance}" has no table "${name}" ("${stored}" in the database). Run "migrate" ` +
          `if one of its migrations creates it. A table of another module must be in that ` +
          `module's exportedTables, and is written "module:table".`
        : `Raw SQL of "${this.instance}" names the table "${stored}", which does not exist. ` +
          `Write \${sql.table('${stored}')} to have it prefixed.`;
    return new MaxiterError('MX_TABLE_MISSING', message, { cause });
  }

  #resolve(name: string): string {
    if (!this.#neighbours) return name;
    const colon = name.indexOf(':');
    if (colon >= 0) return this.#neighbours.borrow(name.slice(0, colon), name.slice(colon + 1));
    const stored = shorten(this.prefix + name);
    this.#neighbours.assertOwn(name, stored);
    return stored;
  }

  #remember(name: string, stored: string): string {
    if (this.#stored.size < MAX_REMEMBERED) {
      this.#stored.set(name, stored);
      this.#local.set(stored, name);
    }
    return stored;
  }
}
