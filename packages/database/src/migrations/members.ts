import type { Instance } from '@maxiter/core';
import type { Database } from '../database.ts';
import type { TableNames } from '../sql/table-names.ts';
import type { Applied } from './history.ts';
import type { Migration } from './migration.ts';

/** An instance that uses the database. */
export interface Member {
  name: string;
  instance: Instance;
  tables: TableNames;
  db: Database;
  migrations: Map<string, Migration>;
}

export interface Pending {
  member: Member;
  name: string;
}

export const isWithin = (name: string, mount: string) =>
  name === mount || name.startsWith(`${mount}/`);

/** Adds the members whose tables the selected ones may refer to. */
export function withImports(members: Member[], selected: Member[]): Member[] {
  const needed = new Set(selected.map(({ name }) => name));
  for (const { name, instance } of members.toReversed()) {
    if (needed.has(name)) for (const reached of instance.reach.values()) needed.add(reached);
  }
  return members.filter(({ name }) => needed.has(name));
}

export function pendingOf(members: Member[], applied: Applied[]): Pending[] {
  const done = new Set(applied.map(({ instance, name }) => `${instance}:${name}`));
  return members.flatMap((member) =>
    [...member.migrations.keys()]
      .filter((name) => !done.has(`${member.name}:${name}`))
      .map((name) => ({ member, name })),
  );
}

/** Says which histories no longer fit the app's mounts, and which command mends each. */
export function strayHistories(members: Member[], applied: Applied[]): string[] {
  const histories = Map.groupBy(applied, ({ instance }) => instance);
  const mounted = new Map(members.map((member) => [member.name, member]));
  return [...histories].flatMap(([name, entries]) => {
    const { module, id } = entries.at(-1)!;
    const member = mounted.get(name);
    if (member) return changedPrefix([member], entries) ?? [];

    // Renaming or forgetting a mount covers its children.
    const covered = [...histories.keys()].some(
      (other) => !mounted.has(other) && name.startsWith(`${other}/`),
    );
    if (covered) return [];
    // An heir has no history, or one that began after this one had ended.
    const heirs = members.filter(
      (it) => it.instance.module === module && (histories.get(it.name)?.[0]?.id ?? Infinity) > id,
    );
    const heir = heirs.length === 1 ? heirs[0]!.name : '<new name>';
    return [
      `The database has the history and tables of "${name}" (module "${module}"), which is not ` +
        `mounted on it. If the mount was renamed, carry them over with "migrate rename ${name} ${heir}". ` +
        `If it is gone for good, run "migrate forget ${name}".`,
    ];
  });
}

/** Describes the first member whose tables were made under another prefix than it has now. */
export function changedPrefix(members: Member[], applied: Applied[]): string | undefined {
  for (const { name, tables } of members) {
    const old = applied.findLast(({ instance }) => instance === name)?.table_prefix;
    if (old === undefined || old === tables.prefix) continue;
    return (
      `The tables of "${name}" have the prefix "${old}", but its mount now asks for "${tables.prefix}". ` +
      `Rename them with "migrate rename ${name} ${name}", or mount it with tablePrefix: '${old}'.`
    );
  }
  return undefined;
}
