import { type Instance, MaxiterError } from '@maxiter/core';
import { HISTORY_TABLES } from './migrations/history.ts';
import { TableNames, shorten } from './sql/table-names.ts';

// Leaves room for a table's own name, so that shortening that never cuts into the prefix.
const MAX_PREFIX_LENGTH = 40;

const ROOT = 'app';

const isRoot = (instance: Instance) => instance.name === ROOT;
const hasTables = (instance: Instance) =>
  Object.keys(instance.declared('migrations') ?? {}).length > 0;

export function checkTablePrefix(prefix: unknown): string[] {
  const valid =
    typeof prefix === 'string' && /^[a-z\d_]*$/.test(prefix) && prefix.length <= MAX_PREFIX_LENGTH;
  return valid
    ? []
    : [
        `It must be up to ${MAX_PREFIX_LENGTH} lower-case letters, digits and "_", such as 'wp_', or '' for none.`,
      ];
}

export function checkExportedTables(tables: unknown): string[] {
  const valid = Array.isArray(tables) && tables.every((name) => typeof name === 'string');
  return valid ? [] : ["It must be a list of the module's own table names, such as ['accounts']."];
}

/** Which instance on one database has which tables. */
export class TableLayout {
  readonly #database: Instance;
  readonly #importers: Map<string, Instance>;
  readonly #names = new Map<string, TableNames>();
  /** The instances with migrations, longest prefix first. */
  readonly #owners: { instance: Instance; prefix: string }[];

  constructor(database: Instance) {
    this.#database = database;
    this.#importers = new Map(database.importers.map((instance) => [instance.name, instance]));
    this.#owners = [...this.#importers.values()]
      .filter(hasTables)
      .map((instance) => ({ instance, prefix: this.#prefixOf(instance.name) }))
      .sort((a, b) => b.prefix.length - a.prefix.length);
    this.#assertDistinctPrefixes();
  }

  namesOf(instance: Instance): TableNames {
    const prefix = this.#prefixOf(instance.name);
    const names =
      this.#names.get(instance.name) ??
      new TableNames(instance.name, prefix, {
        borrow: (alias, table) => this.#borrow(instance, alias, table),
        assertOwn: (name, stored) => this.#assertOwn(instance, prefix, name, stored),
      });
    this.#names.set(instance.name, names);
    return names;
  }

  /** Part of the stored format: a mount must get the same prefix for good. */
  #prefixOf(name: string): string {
    const chosen = this.#importers.get(name)?.declared('tablePrefix');
    if (chosen !== undefined || name === ROOT) return chosen ?? '';
    const slash = name.lastIndexOf('/');
    const inherited = slash < 0 ? '' : this.#prefixOf(name.slice(0, slash));
    const own = name
      .slice(slash + 1)
      .toLowerCase()
      .replaceAll('-', '_');
    return `${shorten(inherited + own, MAX_PREFIX_LENGTH - 1)}_`;
  }

  #assertDistinctPrefixes(): void {
    const clashes = [];
    for (const [prefix, sharing] of Map.groupBy(this.#owners, (owner) => owner.prefix)) {
      const instances = sharing.map(({ instance }) => instance);
      // Different modules may be put into one existing schema on purpose.
      const meant = instances.every((it) => isRoot(it) || it.declared('tablePrefix') !== undefined);
      const modules = new Set(instances.map((instance) => instance.module));
      if (instances.length === 1 || (meant && modules.size === instances.length)) continue;
      const names = instances.map(({ name }) => `"${name}"`).join(' and ');
      clashes.push(`${names} would share the table prefix "${prefix}".`);
    }
    if (clashes.length === 0) return;
    throw new MaxiterError(
      'MX_TABLE_PREFIX',
      `${clashes.join(' ')} Give one of the mounts another "as" or a "tablePrefix" of its own.`,
    );
  }

  /** A stored name belongs to the instance with the longest prefix that it begins with. */
  #assertOwn(instance: Instance, prefix: string, name: string, stored: string): void {
    const folded = stored.toLowerCase();
    if (HISTORY_TABLES.includes(folded)) {
      throw new MaxiterError(
        'MX_TABLE_FOREIGN',
        `"${instance.name}" uses the table "${name}", which is the migration history. Choose another name.`,
      );
    }
    const owner = this.#owners.find((other) => folded.startsWith(other.prefix));
    if (!owner || owner.prefix.length <= prefix.length) return;
    const other = owner.instance.name;
    const alias = [...instance.reach].find(([, target]) => target === other)?.[0] ?? other;
    throw new MaxiterError(
      'MX_TABLE_FOREIGN',
      `The table "${name}" of "${instance.name}" would be "${stored}", but names that begin with ` +
        `"${owner.prefix}" belong to "${other}". If you mean its table, have it listed in ` +
        `exportedTables and write "${alias}:${stored.slice(owner.prefix.length)}". If not, rename ` +
        `yours or give the mount of "${other}" another tablePrefix.`,
    );
  }

  #borrow(instance: Instance, alias: string, table: string): string {
    const refuse = (reason: string) =>
      new MaxiterError(
        'MX_TABLE_FOREIGN',
        `"${instance.name}" cannot use "${alias}:${table}": ${reason}`,
      );
    const name = instance.reach.get(alias) ?? (isRoot(instance) ? alias : undefined);
    if (name === undefined) {
      throw refuse(`"${alias}" is neither an import nor a child of it. Add it to "imports".`);
    }
    const owner = this.#importers.get(name);
    if (!owner) {
      throw refuse(
        `no instance "${name}" uses "${this.#database.name}". Bind both to one database.`,
      );
    }
    if (!owner.declared('exportedTables')?.includes(table)) {
      throw refuse(`the module "${owner.module}" does not list "${table}" in exportedTables.`);
    }
    return this.namesOf(owner).ownTable(table);
  }
}
