import { Environment, MaxiterError, command } from '@maxiter/core';
import { z } from 'zod';
import { carryOver, forgetHistory } from './carry-over.ts';
import { CommandScope } from './command-scope.ts';
import { Migrations } from './migrations.ts';

const Scoped = z.object({
  module: z.string().optional().describe('Only this instance, or every instance of this module'),
});
const Steps = Scoped.extend({
  steps: z
    .number()
    .int()
    .min(1)
    .optional()
    .describe('So many migrations instead of the last batch'),
});
const Forced = Scoped.extend({
  force: z.boolean().optional().describe('Also in production'),
});
const Names = z.object({
  from: z.string().describe('The former name of the instance'),
  to: z.string().describe('Its present name'),
  force: z.boolean().optional().describe('Discard rows that it has gained under its present name'),
});
const Gone = z.object({ instance: z.string().describe('An instance that is no longer mounted') });

@command({ description: 'Apply the pending migrations', input: Scoped, topLevel: true })
class Migrate {
  constructor(private readonly scope: CommandScope) {}

  run({ module }: z.infer<typeof Scoped>) {
    const { scope } = this;
    const members = scope.select(module);
    return scope.locked(async () => {
      await scope.warnOfStrays();
      await scope.migrator.migrate(members, scope.say);
    });
  }
}

@command({ description: 'List applied and pending migrations', input: Scoped, topLevel: true })
class Status {
  constructor(
    private readonly scope: CommandScope,
    private readonly migrations: Migrations,
  ) {}

  async run({ module }: z.infer<typeof Scoped>) {
    const { scope } = this;
    const selected = new Set(scope.select(module).map(({ name }) => name));
    const rows = (await this.migrations.status())
      .filter(({ instance }) => module === undefined || selected.has(instance))
      .map(({ state, instance, name, batch, appliedAt }) => ({
        state,
        migration: `${instance}:${name}`,
        batch: batch ?? null,
        appliedAt: appliedAt ?? null,
      }));
    scope.table(rows);
    if (rows.length === 0) scope.say('No migrations.');
    await scope.warnOfStrays();
  }
}

@command({ description: 'Undo the last batch of migrations', input: Steps, topLevel: true })
class Rollback {
  constructor(private readonly scope: CommandScope) {}

  run({ module, steps }: z.infer<typeof Steps>) {
    const { scope } = this;
    const members = scope.select(module);
    return scope.locked(() => scope.migrator.rollback(members, steps, scope.say));
  }
}

@command({
  description: 'Drop the tables and migrate from the start',
  input: Forced,
  topLevel: true,
})
class Fresh {
  constructor(
    private readonly scope: CommandScope,
    private readonly environment: Environment,
  ) {}

  run({ module, force }: z.infer<typeof Forced>) {
    const { scope, environment } = this;
    if (environment.production && !force) {
      throw new MaxiterError(
        'MX_MIGRATION_REFUSED',
        `"migrate fresh" deletes all data, and NODE_ENV is "${environment.name}". Add --force if you mean it.`,
      );
    }
    const members = scope.select(module);
    return scope.locked(async () => {
      await scope.warnOfStrays();
      await scope.migrator.wipe(
        members.map(({ name }) => name),
        scope.say,
      );
      await scope.migrator.migrate(members, scope.say);
    });
  }
}

@command({
  description: 'Carry the tables and history of a renamed mount over',
  input: Names,
  args: ['from', 'to'],
  topLevel: true,
})
class Rename {
  constructor(private readonly scope: CommandScope) {}

  run(names: z.infer<typeof Names>) {
    const { scope } = this;
    return scope.locked(async () => {
      if (await scope.hasHistory(names.from)) await carryOver(scope.migrator, names, scope.say);
    });
  }
}

@command({
  description: 'Remove the history of a mount that is gone, keeping its tables',
  input: Gone,
  args: ['instance'],
  topLevel: true,
})
class Forget {
  constructor(private readonly scope: CommandScope) {}

  run({ instance }: z.infer<typeof Gone>) {
    const { scope } = this;
    return scope.locked(async () => {
      if (await scope.hasHistory(instance))
        await forgetHistory(scope.migrator, instance, scope.say);
    });
  }
}

@command({ description: 'Run the seeders', input: Scoped, topLevel: true })
class Seed {
  constructor(private readonly scope: CommandScope) {}

  run({ module }: z.infer<typeof Scoped>) {
    const { migrator, say } = this.scope;
    const members = this.scope.select(module);
    const seeders = members.flatMap((member) =>
      Object.entries(member.instance.declared('seeders') ?? {}).map(([name, type]) => ({
        member,
        name,
        type,
      })),
    );
    // Under the lock, a seeder that looks for its rows first cannot be overtaken by another process.
    return this.scope.locked(async () => {
      const pending = (await migrator.pending()).find(({ member }) => members.includes(member));
      if (pending) {
        throw new MaxiterError(
          'MX_MIGRATION_REFUSED',
          `Nothing was seeded, because ${pending.member.name}:${pending.name} is pending. Run "migrate" first.`,
        );
      }
      for (const { member, name, type } of seeders) {
        const { instance, db } = member;
        await instance.run((ctx) => db.atomic(() => instance.resolve(type).run(ctx)));
        say(`Seeded ${member.name}:${name}`);
      }
      if (seeders.length === 0) say('Nothing to seed.');
    });
  }
}

export const commands = {
  migrate: Migrate,
  'migrate status': Status,
  'migrate rollback': Rollback,
  'migrate fresh': Fresh,
  'migrate rename': Rename,
  'migrate forget': Forget,
  seed: Seed,
};
