import { ApiTokens, Jwts } from '@maxiter/auth';
import { Accounts } from '@maxiter/module-users';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import site from '../src/app.ts';

const flatten = (instance) => [instance, ...instance.children.flatMap(flatten)];
const SCOPES = { blog: 'posts:write', comments: 'comments:write', tasks: 'tasks' };

it.each(['API token', 'JWT'])('lets a narrow %s reach only what its scope names', async (kind) => {
  const t = await testApp(site);
  await t.run('seed');
  const editor = await t.resolve(Accounts).find(1);
  async function holding(scopes) {
    const secret =
      kind === 'JWT'
        ? await t.resolve(Jwts).sign(editor, { scopes })
        : (await t.resolve(ApiTokens).create(editor.id, { name: 'Narrow', scopes })).secret;
    return t.client({ authorization: `Bearer ${secret}` });
  }

  const open = [];
  for (const { module, actions } of flatten(t.app.describe())) {
    const scope = SCOPES[module];
    if (!scope) continue;
    const own = await holding([scope]);
    const other = await holding(Object.values(SCOPES).filter((each) => each !== scope));
    for (const { name, routes } of actions) {
      for (const { methods, path } of routes) {
        const ask = async (client) =>
          (await client[methods[0].toLowerCase()](path.replace(/:\w+/, '99'))).status;
        if ((await ask(other)) !== 403) open.push(name);
        expect([name, await ask(own)]).not.toEqual([name, 403]);
      }
    }
  }
  expect(open).toEqual([
    'blog:posts.index',
    'blog:posts.show',
    'news:posts.index',
    'news:posts.show',
  ]);

  const showsTasks = async (scope) =>
    (await (await holding([scope])).visit('/')).text.includes('Find that request');
  expect([await showsTasks('posts:write'), await showsTasks('tasks')]).toEqual([false, true]);
});
