import { auth, guest, identify, Jwts, rateLimit, role, signedIn } from '@maxiter/auth';
import { defineModule, ForbiddenError, NotFoundError, redirect } from '@maxiter/core';
import { database } from '@maxiter/database';
import { testApp } from '@maxiter/testing';
import { expect, it } from 'vitest';
import { operatorConsole } from '../src/index.ts';
import { ADMIN, start } from './harness.ts';

const withAuth = (...modules) => ({ modules: [database(), auth(), ...modules] });
const limit = (most = 100) => rateLimit({ limit: most, windowMs: 60_000 });
const refuse = () => Promise.reject(new ForbiddenError());
const UNGUARDED = { code: 'MX_CONSOLE_UNGUARDED', message: expect.stringContaining('role(') };

it.each([
  ['nothing', []],
  ['identify', [identify]],
  ['guest', [guest]],
  ['a rate limit', [identify, limit()]],
  ['a pass-through named like a guard', [{ signedIn: (_, next) => next() }.signedIn]],
  ['a refusal after the action', [(_, next) => next().then(refuse)]],
  [
    'a guard of most actions',
    [(ctx, next) => (/jobs\.remove/.test(ctx.action) ? next() : refuse())],
  ],
  ['a redirect to HTTPS', [() => redirect('https://example.com')]],
  ['a look-up of the host', [() => Promise.reject(new NotFoundError())]],
  ['middleware that crashes', [(ctx) => ctx.request.headers.authorization.trim()]],
])('does not boot behind %s', async (_, middleware) => {
  await expect(testApp(withAuth(operatorConsole({ middleware })))).rejects.toMatchObject(UNGUARDED);
});

it('does not count the app’s own guard, which a sub-request would skip', async () => {
  const app = { ...withAuth(operatorConsole()), middleware: [role('admin')] };
  await expect(testApp(app)).rejects.toMatchObject(UNGUARDED);
});

it('takes the guard of a mount above it', async () => {
  const office = defineModule({ name: 'office', modules: [operatorConsole({ at: '/console' })] });
  const t = await testApp(withAuth(office({ at: '/office', middleware: [signedIn] })));
  expect((await t.get('/office/console/modules')).status).toBe(401);
  expect((await t.as(ADMIN).visit('/office/console/modules')).text).toContain('office/console');
});

it('takes a guard of one’s own, with no other package mounted', async () => {
  const byHeader = (ctx, next) => (ctx.request.headers['x-door'] === 'open' ? next() : refuse());
  const t = await testApp(operatorConsole({ middleware: [byHeader] }));
  expect((await t.get('/')).status).toBe(403);
  const { status, headers } = await t.client({ 'x-door': 'open' }).visit('/');
  expect([status, headers.get('cache-control')]).toEqual([200, 'no-store']);
});

it('can migrate with a rate limit before its guard', async () => {
  const t = await testApp(withAuth(operatorConsole({ middleware: [limit(), role('admin')] })));
  expect([(await t.get('/')).status, (await t.as(ADMIN).get('/')).status]).toEqual([401, 200]);
});

it('stays closed if a trial that had to wait finds no guard', async () => {
  let spent = true;
  const throttle = (ctx, next) => {
    if (!spent || !ctx.parent) return next();
    ctx.status = 429;
    return 'Later';
  };
  const t = await testApp(operatorConsole({ middleware: [throttle] }));
  expect((await t.get('/config')).status).toBe(503);
  spent = false;
  expect((await t.get('/config')).status).toBe(500);
  expect(t.logs.at(-1).err.message).toContain('has no guard');
});

it('refuses every route to visitors and other users, and lists none in the API', async () => {
  const { t } = await start();
  const { actions } = t.app.describe().children.find(({ name }) => name === 'console');
  const routes = actions.flatMap((action) => action.routes);
  expect(routes.length).toBeGreaterThan(15);
  for (const { methods, path } of routes) {
    const ask = (client) => client[methods[0].toLowerCase()](path.replace(':id', '1'));
    const statuses = [(await ask(t)).status, (await ask(t.as({ id: 1, roles: [] }))).status];
    expect([path, ...statuses]).toEqual([path, 401, 403]);
  }
  expect(Object.keys((await t.app.openapi()).paths).join()).not.toContain('/console');
});

it.each([
  [{}, ['posts:read'], 403],
  [{}, ['console'], 200],
  [{}, ['*'], 200],
  [{ scope: 'ops' }, ['ops'], 200],
])('with the config %j answers an admin’s token of %j with %i', async (config, scopes, status) => {
  class Admins {
    find() {
      return ADMIN;
    }
  }
  const mount = operatorConsole({ middleware: [role('admin')], config });
  const t = await testApp({ ...withAuth(mount), userSource: Admins });
  const token = await t.app.resolve(Jwts).sign(ADMIN, { scopes });
  const client = t.client({ authorization: `Bearer ${token}` });
  for (const path of ['/', '/config', '/logs'])
    expect((await client.get(path)).status).toBe(status);
});
