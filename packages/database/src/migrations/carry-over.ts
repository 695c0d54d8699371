import { MaxiterError } from '@maxiter/core';
import { sql } from 'kysely';
import { type SchemaObject, listObjects } from './catalog.ts';
import type { Applied, Owned } from './history.ts';
import { type Member, isWithin } from './members.ts';
import type { Migrator, Say } from './migrator.ts';
import { renameObjects } from './rename-objects.ts';
import { changeSchema } from './schema-change.ts';

interface Move {
  from: string;
  to: Member;
}

function refuse(reason: string): MaxiterError {
  return new MaxiterError('MX_MIGRATION_REFUSED', `Nothing was changed, because ${reason}`);
}

/** Gives the history and tables of the former mount `from`, and of its children, to `to`. */
export async function carryOver(
  migrator: Migrator,
  { from, to, force }: { from: string; to: string; force?: boolean },
  say: Say,
): Promise<void> {
  const { history, connection } = migrator;
  const applied = await history.applied();
  const moves = planMoves(migrator.members, applied, from, to);

  // `migrate` may have run since the renaming, as it does when an app starts.
  const begun = moves.filter((move) => move.from !== move.to.name).map((move) => move.to.name);
  const existing = await listObjects(history.db);
  const ownedBy = async (instances: string[]) => {
    const recorded = await history.owned(instances);
    const isSqlite = history.db.dialect === 'sqlite';
    return isSqlite ? [...recorded, ...unrecorded(existing, recorded, applied)] : recorded;
  };
  const displaced = await ownedBy(begun);
  if (!force) await assertEmpty(migrator, displaced);

  const owned = await ownedBy(moves.map((move) => move.from));
  const renamings = moves.flatMap(({ from: instance, to: { tables } }) =>
    owned
      .filter((it) => it.instance === instance)
      .map((it) => ({
        ...it,
        to: it.name === it.table ? tables.ownTable(it.localName) : tables.object(it.localName),
      }))
      .filter((it) => it.to !== it.name),
  );
  const freed = new Set(displaced.map(({ name }) => name));
  const taken = new Set(existing.map(({ name }) => name));
  const clash = renamings.find((it) => taken.has(it.to) && !freed.has(it.to));
  if (clash) throw refuse(`"${clash.to}" exists already. Drop or rename it first.`);

  await migrator.wipe(begun, say);
  await changeSchema(connection, history.db, {
    title: `Renaming "${from}" to "${to}"`,
    work: async () => {
      await renameObjects(history.db, renamings);
      await history.db.atomic(async () => {
        for (const move of moves) await history.move(move.from, move.to.tables, renamings);
      });
    },
  });
  for (const { kind, name, to: renamed } of renamings) {
    if (kind === 'table' || kind === 'view') say(`Renamed ${name} to ${renamed}`);
  }
  for (const move of moves) say(`The history of "${move.from}" now belongs to "${move.to.name}".`);
}

/** 0.1.0 did not record SQLite's constraints, so they are known by their table and their prefix. */
function unrecorded(existing: SchemaObject[], recorded: Owned[], applied: Applied[]): Owned[] {
  return existing.flatMap((it) => {
    const owner = recorded.find(({ kind, name }) => kind === 'table' && name === it.table);
    const known = recorded.some(({ kind, name }) => kind === it.kind && name === it.name);
    if (it.kind !== 'constraint' || !owner || known) return [];
    const { instance } = owner;
    const prefix = applied.find((entry) => entry.instance === instance)!.table_prefix;
    if (!it.name.startsWith(prefix)) return [];
    return { ...it, instance, localName: it.name.slice(prefix.length) };
  });
}

function planMoves(members: Member[], applied: Applied[], from: string, to: string): Move[] {
  const mounted = new Map(members.map((member) => [member.name, member]));
  const histories = new Map(applied.map((entry) => [entry.instance, entry]));
  const sources = [...histories.values()].filter(({ instance }) => isWithin(instance, from));

  const moves = sources.flatMap(({ instance, module }) => {
    const target = mounted.get(to + instance.slice(from.length));
    if (from !== to && mounted.has(instance)) {
      throw refuse(`"${instance}" is still mounted. Change its "as" first.`);
    }
    // A child that the module no longer has keeps its history where it is.
    if (!target) return [];
    if (target.instance.module !== module) {
      throw refuse(
        `"${instance}" was the module "${module}", and "${target.name}" is "${target.instance.module}".`,
      );
    }
    return [{ from: instance, to: target }];
  });
  if (moves.length > 0) return moves;
  throw refuse(`no instance "${to}" uses this database. Mount it with as: '${to}' first.`);
}

async function assertEmpty({ history }: Migrator, objects: Owned[]): Promise<void> {
  for (const { kind, name, instance } of objects) {
    if (kind !== 'table') continue;
    const { rows } = await sql`select 1 from ${sql.id(name)} limit 1`.execute(history.db);
    if (rows.length === 0) continue;
    throw refuse(
      `"${instance}" has rows of its own in "${name}". Add --force to discard its tables.`,
    );
  }
}

/** Removes the history of a mount that is gone, and of its children. The tables stay. */
export async function forgetHistory(
  { history, members }: Migrator,
  mount: string,
  say: Say,
): Promise<void> {
  const recorded = new Set((await history.applied()).map(({ instance }) => instance));
  const instances = [...recorded].filter((instance) => isWithin(instance, mount));
  const mounted = members.find(({ name }) => instances.includes(name));
  if (mounted) throw refuse(`"${mounted.name}" is still mounted. Remove the mount first.`);

  const tables = (await history.owned(instances)).filter(({ kind }) => kind === 'table');
  await history.db.atomic(() => history.forget(instances));
  say(`Forgot the history of ${instances.map((name) => `"${name}"`).join(', ')}.`);
  if (tables.length > 0) say(`Its tables stay: ${tables.map(({ name }) => name).join(', ')}.`);
}
