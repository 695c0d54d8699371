import type { Context } from '@maxiter/core';
import type { Database } from '../database.ts';

/** One step of a module's schema. Its name, the key under `migrations`, must never change. */
export interface Migration<Tables = Record<string, Record<string, unknown>>> {
  up(db: Database<Tables>): unknown;
  /** Without it the migration cannot be rolled back. */
  down?(db: Database<Tables>): unknown;
  /** False runs it outside a transaction, as `create index concurrently` demands. */
  atomic?: boolean;
}

/**
 * A migration for any tables. `Database<A>` and `Database<B>` have no common type, but the second
 * form accepts them all, while the first gives a type to the parameter of an inline function.
 */
export type DeclaredMigration =
  | Migration
  | { up: CallableFunction; down?: CallableFunction; atomic?: boolean };

/** An injectable class under `seeders`. Every `seed` runs it, so it checks for its own rows. */
export interface Seeder {
  run(ctx: Context): unknown;
}

export type SeederClass = new (...injected: never[]) => Seeder;

const MAX_NAME_LENGTH = 190;

export function checkMigrations(migrations: unknown): string[] {
  if (typeof migrations !== 'object' || migrations === null || Array.isArray(migrations)) {
    return ["It must be an object such as { '0001_create_posts': { up, down } }."];
  }
  return Object.entries(migrations).flatMap(([name, migration]: [string, Partial<Migration>]) => {
    if (name.length > MAX_NAME_LENGTH)
      return `"${name}" is over ${MAX_NAME_LENGTH} characters. Shorten it.`;
    if (typeof migration?.up !== 'function')
      return `"${name}" has no function "up". Write it as { up, down }.`;
    const validDown = migration.down === undefined || typeof migration.down === 'function';
    return validDown
      ? []
      : `The "down" of "${name}" is not a function. Make it one, or leave it out.`;
  });
}

export function checkSeeders(seeders: unknown): string[] {
  if (typeof seeders !== 'object' || seeders === null) {
    return ['It must be an object such as { posts: PostSeeder }.'];
  }
  return Object.entries(seeders)
    .filter(([, seeder]) => typeof seeder?.prototype?.run !== 'function')
    .map(([name]) => `"${name}" must be an injectable class with a run() method.`);
}

/** Numbered names go by their number, wherever a merge has put them; others as they are listed. */
export function inOrder(migrations: Record<string, Migration>): Map<string, Migration> {
  const entries = Object.entries(migrations);
  if (entries.every(([name]) => /^\d/.test(name))) {
    const { compare } = new Intl.Collator('en', { numeric: true });
    entries.sort(([a], [b]) => compare(a, b));
  }
  return new Map(entries);
}
