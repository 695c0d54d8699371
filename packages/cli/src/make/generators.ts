import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { usageError } from '../cli-error.ts';
import type { Kind } from '../program.ts';
import type { App } from '../project.ts';
import { parse } from '../syntax.ts';
import { display, type Field } from './fields.ts';
import { createModule, moduleFolder } from './module-package.ts';
import { Name } from './names.ts';
import type { Plan } from './plan.ts';
import { Target } from './target.ts';

export interface Order {
  app: App;
  plan: Plan;
  name: string;
  fields: Field[];
  /** The value of `--in`. */
  place: string | undefined;
  /** The words that `maxiter` does not pass on to the app. */
  ownCommands: string[];
}

/** Adds to the plan. What it gives back is said afterwards. */
type Generator = (order: Order) => string | void;

const targetOf = ({ app, plan, place }: Order) => Target.find(app, plan, place);

export const GENERATORS: Record<Kind, Generator> = {
  module({ app, plan, name: given, place }) {
    if (place) throw usageError('A module is a package of its own, so it takes no --in.');
    const name = Name.parse(given).without('module');
    const target = createModule(app, plan, name, `{ at: '/${name.kebab}' }`);
    addController(target, name, '');
    addTest(target, name, 'module-test');
    return `It serves /${name.kebab}.`;
  },

  resource(order) {
    const { app, plan, place } = order;
    const data = tableOf(order);
    const { one, many } = data;
    const remade = plan.force && existsSync(join(moduleFolder(app, many), 'package.json'));
    const target =
      place || remade
        ? Target.find(app, plan, place ?? many.kebab)
        : createModule(app, plan, many, '');

    addModel(target, data);
    target.write(`src/schemas/${one.kebab}.ts`, 'resource/schemas.ts', data);
    for (const [suffix, template] of [
      ['', 'pages'],
      ['Api', 'api'],
    ] as const) {
      const path = `src/controllers/${one.kebab}${suffix && '-api'}-controller.ts`;
      const type = target.add(
        path,
        `resource/${template}.ts`,
        data,
        `${one.pascal}${suffix}Controller`,
      );
      target.definition.addEntry('controllers', many.camel + suffix, type);
    }
    for (const view of ['index', 'show', 'new', 'edit', 'fields']) {
      target.write(`views/${many.kebab}/${view}.eta`, `resource/${view}.eta`, data);
    }
    target.write(`test/${many.kebab}.test.ts`, 'resource/test.ts', {
      ...data,
      subject: target.subject,
    });
    const under = place && !target.isApp ? ', under the mount' : '';
    return `It serves /${many.kebab} and /api/${many.kebab}${under}, to everybody until you add a guard.`;
  },

  controller(order) {
    const name = Name.parse(order.name).without('controller');
    addController(targetOf(order), name, `/${name.kebab}`);
  },

  api(order) {
    const name = Name.parse(order.name).without('controller').without('api');
    const target = targetOf(order);
    const path = `src/controllers/${name.kebab}-api-controller.ts`;
    const type = target.add(path, 'api.ts', { name }, `${name.pascal}ApiController`);
    target.definition.addEntry('controllers', `${name.camel}Api`, type);
  },

  model: (order) => addModel(targetOf(order), tableOf(order)),

  view(order) {
    const parts = order.name
      .trim()
      .replace(/\.eta$/, '')
      .split(/[/\\]/);
    // `[topic]` is a page's parameter, and `404` an error's status.
    const path = parts.map((part) =>
      /^(\[\w+\]|\d+|_[\w-]+)$/.test(part) ? part : Name.parse(part).kebab,
    );
    const name = Name.parse(
      path.findLast((part) => /^[a-z]/.test(part) && part !== 'index') ?? 'index',
    );
    targetOf(order).write(`views/${path.join('/')}.eta`, 'view.eta', { name });
  },

  middleware(order) {
    const name = Name.parse(order.name).without('middleware');
    const target = targetOf(order);
    const type = target.add(
      `src/middleware/${name.kebab}.ts`,
      'middleware.ts',
      { name },
      name.pascal,
    );
    target.definition.addItem('middleware', type);
  },

  migration(order) {
    const name = Name.parse(order.name, 100);
    const { fields } = order;
    const created = /^create_(.+?)(_table)?$/.exec(name.snake)?.[1];
    const altered = /^add_.+_to_(.+?)(_table)?$/.exec(name.snake)?.[1];
    if (fields.length > 0 && !created && !altered) {
      throw usageError('To take fields, name it create-<table> or add-<columns>-to-<table>.');
    }
    const adds = !created && fields.length > 0;
    const unfillable = adds && fields.find(({ optional, blank }) => !optional && !blank);
    if (unfillable) {
      throw usageError(
        `Rows that exist have no ${unfillable.name}. Write ${unfillable.name}:${unfillable.kind}:optional.`,
      );
    }
    const template = created ? 'create' : adds ? 'alter' : 'blank';
    addMigration(targetOf(order), name, template, { table: created ?? altered, fields });
    if (adds) return "Add the columns to the model's table type too.";
    return fields.length > 0
      ? undefined
      : 'It runs only once. If the app migrates as it starts, keep it stopped until this is written.';
  },

  seeder(order) {
    const name = Name.parse(order.name).without('seeder');
    const target = targetOf(order);
    target.use('database');
    const path = `src/seeders/${name.kebab}-seeder.ts`;
    target.definition.addEntry(
      'seeders',
      name.camel,
      target.add(path, 'seeder.ts', { name }, `${name.pascal}Seeder`),
    );
  },

  job(order) {
    const name = Name.parse(order.name).without('job');
    const target = targetOf(order);
    target.use('queue');
    target.definition.addEntry(
      'jobs',
      name.camel,
      target.add(`src/jobs/${name.kebab}.ts`, 'job.ts', { name }, name.pascal),
    );
  },

  command(order) {
    const name = Name.parse(order.name).without('command');
    const target = targetOf(order);
    if (target.isApp && ['call', 'help', 'serve'].includes(name.kebab)) {
      throw usageError(`The command "${name.kebab}" is taken by the framework.`);
    }
    const path = `src/commands/${name.kebab}-command.ts`;
    target.definition.addEntry(
      'commands',
      name.kebab,
      target.add(path, 'command.ts', { name }, `${name.pascal}Command`),
    );
    const words = target.isApp ? [name.kebab] : [target.definition.name, name.kebab];
    const escape = order.ownCommands.includes(words[0]!) ? 'app ' : '';
    return `Run it with: maxiter ${escape}${words.join(' ')}`;
  },

  test: (order) =>
    addTest(targetOf(order), Name.parse(order.name.replace(/\.test(\.ts)?$/, '')), 'test'),
};

/** What the templates of a model and a resource are given. */
function tableOf({ name, fields }: Order) {
  const one = Name.parse(name).singular;
  const usable = !parse('view.mjs', `let ${one.camel}, it, url, date, title, pagination;`).fault;
  const heading = fields.find(({ kind, optional }) => kind === 'string' && !optional);
  return { one, many: one.plural, fields, heading, display, row: usable ? one.camel : 'row' };
}

function addController(target: Target, name: Name, prefix: string): void {
  const view = prefix ? `${name.kebab}/index` : 'index';
  const path = `src/controllers/${name.kebab}-controller.ts`;
  const type = target.add(
    path,
    'controller.ts',
    { name, prefix, view },
    `${name.pascal}Controller`,
  );
  target.definition.addEntry('controllers', name.camel, type);
  target.write(`views/${view}.eta`, 'view.eta', { name });
}

function addModel(target: Target, data: ReturnType<typeof tableOf>): void {
  const { many, fields } = data;
  addMigration(target, Name.parse(`create_${many.snake}`, 100), 'create', {
    table: many.snake,
    fields,
  });
  target.definition.addItem(
    'models',
    target.add(`src/models/${many.kebab}.ts`, 'model.ts', data, many.pascal),
  );
}

function addMigration(target: Target, name: Name, template: string, data: object): void {
  target.use('database');
  const keys = target.definition.keysOf('migrations');
  const numberOf = (key: string) => /^\d+/.exec(key)?.[0];
  const numbers = keys.flatMap((key) => numberOf(key) ?? []).map(BigInt);
  const next =
    numbers.reduce((most, each) => (each > most ? each : most), BigInt(keys.length)) + 1n;
  // Making it again means the same file.
  const again = keys.find((key) => key === `${numberOf(key)}_${name.snake}`);
  const number = again ? numberOf(again) : String(next).padStart(4, '0');
  const path = `src/migrations/${number}-${name.kebab}.ts`;
  const exported = target.add(path, `migration/${template}.ts`, { ...data, name }, name.camel);
  target.definition.addEntry('migrations', `${number}_${name.snake}`, exported);
}

function addTest(target: Target, name: Name, template: string): void {
  target.write(`test/${name.kebab}.test.ts`, `${template}.ts`, { name, subject: target.subject });
}
