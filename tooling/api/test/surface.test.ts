import { ai } from '@maxiter/ai';
import { role } from '@maxiter/auth';
import { cache, cacheTable } from '@maxiter/cache';
import { http } from '@maxiter/http';
import { i18n } from '@maxiter/i18n';
import { blog } from '@maxiter/module-blog';
import { operatorConsole } from '@maxiter/module-console';
import { tasks } from '@maxiter/module-tasks';
import { storage } from '@maxiter/storage';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';

const flatten = (instance) => [instance, ...instance.children.flatMap(flatten)];

it('has the actions, routes and commands that are committed', async () => {
  const modules = [
    ...[ai, blog, cache, cacheTable, http, i18n, storage].map((module) =>
      module({ at: `/${module.definition.name}` }),
    ),
    operatorConsole({ at: '/console', middleware: [role('admin')] }),
  ];
  const t = await testApp(tasks({ at: '/tasks' }), { modules });
  const lines = [];
  for (const { name, actions, commands } of flatten(t.app.describe())) {
    for (const { name: action, routes, middleware } of actions) {
      const paths = routes.map(({ methods, path }) => `${methods.join(',')} ${path}`);
      // The first is that of testApp.
      lines.push(`action ${[action, ...paths].join(' ')} [${middleware.slice(1).join(', ')}]`);
    }
    for (const command of commands) {
      const { out } = await t.run(name, ...command.split(' '), '--help');
      const flags = out.match(/(?<=^ {2})--[\w-]+( <value>)?/gm) ?? [];
      lines.push(
        `command ${/Usage: app (.*)/.exec(out)[1].replace(' [options]', '')} ${flags.join(' ')}`,
      );
    }
  }
  await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot('../surface.txt');
});
