import { MaxiterError } from '@maxiter/core';
import type { Connection } from '../connection.ts';
import { dropObjects, listForeignKeys, listObjects } from './catalog.ts';
import type { Applied, History, Owned } from './history.ts';
import {
  type Member,
  type Pending,
  pendingOf,
  strayHistories,
  withImports,
  changedPrefix,
} from './members.ts';
import { changeSchema } from './schema-change.ts';

export type Say = (line: string) => void;

/** Applies and undoes the migrations of all the instances on one database. */
export class Migrator {
  readonly connection: Connection;
  readonly history: History;
  /** Imports and children before the instances that use them. */
  readonly members: Member[];

  constructor(connection: Connection, history: History, members: Member[]) {
    this.connection = connection;
    this.history = history;
    this.members = members;
  }

  /** Every method that changes something must be called inside this. */
  locked<T>(say: Say, work: () => Promise<T>): Promise<T> {
    const { connection } = this;
    return connection.outside(() =>
      connection.withLock(
        async () => {
          // A user without the right to create tables may still find that there is nothing to do.
          if ((await this.history.applied()).length === 0) await this.history.create();
          return work();
        },
        () => say('Waiting for another process to finish migrating…'),
      ),
    );
  }

  async pending(): Promise<Pending[]> {
    return pendingOf(this.members, await this.history.applied());
  }

  async strays(): Promise<string[]> {
    return strayHistories(this.members, await this.history.applied());
  }

  async migrate(selected: Member[], say: Say): Promise<void> {
    const applied = await this.history.applied();
    const members = withImports(this.members, selected);
    assertHistoryFits(members, applied);
    const pending = pendingOf(members, applied);
    const batch = applied.reduce((last, entry) => Math.max(last, entry.batch), 0) + 1;
    for (const { member, name } of pending) {
      await this.#run(member, name, 'up', () =>
        this.history.add({
          instance: member.name,
          module: member.instance.module,
          table_prefix: member.tables.prefix,
          name,
          batch,
        }),
      );
      say(`Migrated ${member.name}:${name}`);
    }
    if (pending.length === 0) say('Nothing to migrate.');
  }

  /** Undoes the selected members' last `steps` migrations, or else their last batch. */
  async rollback(selected: Member[], steps: number | undefined, say: Say): Promise<void> {
    const members = new Map(selected.map((member) => [member.name, member]));
    const applied = (await this.history.applied()).filter(({ instance }) => members.has(instance));
    assertHistoryFits(selected, applied);
    const lastBatch = applied.filter(({ batch }) => batch === applied.at(-1)?.batch);
    const entries = (steps === undefined ? lastBatch : applied.slice(-steps)).toReversed();

    const obstacles = entries.flatMap(({ instance, name }) => {
      const migration = members.get(instance)!.migrations.get(name);
      if (migration?.down) return [];
      return `${instance}:${name} ${migration ? 'has no "down"' : 'is no longer in its module'}`;
    });
    if (obstacles.length > 0) {
      throw new MaxiterError(
        'MX_MIGRATION_IRREVERSIBLE',
        `Nothing was rolled back, because ${obstacles.join(', and ')}. Add what is missing, ` +
          'roll back less with --module or --steps, or undo the change with a new migration.',
      );
    }
    for (const entry of entries) {
      await this.#run(members.get(entry.instance)!, entry.name, 'down', () =>
        this.history.remove(entry),
      );
      say(`Rolled back ${entry.instance}:${entry.name}`);
    }
    if (entries.length === 0) say('Nothing to roll back.');
  }

  /** Drops what the instances' migrations have created, and their history. */
  async wipe(instances: string[], say: Say): Promise<void> {
    const { db } = this.history;
    const owned = await this.history.owned(instances);
    await this.#assertNotReferenced(owned);
    await changeSchema(this.connection, db, {
      title: 'Dropping the tables',
      work: async () => {
        await dropObjects(db, owned.toReversed());
        await this.history.forget(instances);
      },
    });
    for (const { kind, name } of owned)
      if (kind === 'table' || kind === 'view') say(`Dropped ${name}`);
  }

  async #assertNotReferenced(owned: Owned[]): Promise<void> {
    const doomed = new Set(owned.filter(({ kind }) => kind === 'table').map(({ name }) => name));
    const keys = await listForeignKeys(this.history.db);
    const key = keys.find(({ source, target }) => doomed.has(target) && !doomed.has(source));
    if (!key) return;
    throw new MaxiterError(
      'MX_MIGRATION_REFUSED',
      `Nothing was dropped, because "${key.source}" would stay and has a foreign key to ` +
        `"${key.target}". Include its module, or drop that table or key first.`,
    );
  }

  async #run(
    member: Member,
    name: string,
    way: 'up' | 'down',
    note: () => Promise<void>,
  ): Promise<void> {
    const migration = member.migrations.get(name)!;
    const before = await listObjects(this.history.db);
    await changeSchema(this.connection, this.history.db, {
      title: `${way === 'up' ? 'The migration' : 'The rollback of'} ${member.name}:${name}`,
      atomic: migration.atomic,
      work: () => migration[way]!(member.db),
      record: async (succeeded) => {
        await this.history.recordChanges(member.tables, before);
        if (succeeded) await note();
      },
    });
  }
}

/** Going on would alter tables that do not exist, or put new ones under a second prefix. */
function assertHistoryFits(members: Member[], applied: Applied[]): void {
  const problem = changedPrefix(members, applied);
  if (problem) throw new MaxiterError('MX_MIGRATION_HISTORY', problem);
}
