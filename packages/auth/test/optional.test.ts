import { createApp, defineApp, defineModule, Instance, optional } from '@maxiter/core';
import { expect, it, onTestFinished } from 'vitest';
import {
  auth,
  guest,
  identify,
  rateLimit,
  role,
  scope,
  signedIn,
  signedInBy,
} from '../src/index.ts';
import { Client, people, start } from './harness.ts';

const shared = () => rateLimit({ limit: 2, windowMs: 3_600_000, by: 'user', name: 'shared' });
const guards = {
  identify,
  guest,
  signedIn,
  editor: role('editor'),
  reader: scope('read'),
  person: signedInBy('session'),
  first: shared(),
  second: shared(),
  third: shared(),
};

const club = defineModule({
  name: 'club',
  imports: [optional(auth)],
  routes(routes) {
    for (const [name, guard] of Object.entries(guards)) {
      routes.get(`/${name}`, { name, middleware: [guard] }, (_, { tenant }) => ({ tenant }));
    }
  },
});

async function alone() {
  const app = await createApp(defineApp({ modules: [club()] }));
  onTestFinished(() => app.close());
  return { app, origin: await app.listen({ port: 0, signals: false }) };
}

async function statuses(ask) {
  const found = {};
  for (const name of Object.keys(guards)) found[name] = await ask(name);
  return found;
}

it.each([
  ['without', alone],
  ['with', () => start({ app: { modules: [club()] } })],
])('guards under optional(auth) judge alike %s auth mounted', async (_, boot) => {
  const { app, origin } = await boot();
  const limits = { first: 200, second: 200, third: 429 };
  const visitor = {
    identify: 200,
    guest: 200,
    signedIn: 401,
    editor: 401,
    reader: 401,
    person: 401,
    ...limits,
  };
  expect(await statuses((name) => new Client(origin).status(`/${name}`))).toEqual(visitor);

  const call = (user, name) =>
    app.resolve(Instance).run((ctx) => ctx.call(`club:${name}`), { user });
  const as = (user) =>
    statuses(async (name) => (await call(user, name).catch((error) => error)).status);
  const { ada, eve } = people();
  const editor = {
    identify: 200,
    guest: 403,
    signedIn: 200,
    editor: 200,
    reader: 200,
    person: 200,
    ...limits,
  };
  expect(await as(ada)).toEqual(editor);
  expect(await as(eve)).toEqual({ ...editor, editor: 403 });
  expect((await call(eve, 'signedIn')).data).toEqual({ tenant: 'globex' });
  expect((await app.openapi()).paths['/editor'].get.responses).toHaveProperty('401');
});

it('two apps without auth count apart, and neither takes a token', async () => {
  for (const { origin } of [await alone(), await alone()]) {
    const client = new Client(origin, { authorization: 'Bearer any' });
    expect([await client.status('/first'), await client.status('/first')]).toEqual([200, 200]);
    expect((await client.get('/signedIn')).data.detail).toContain('no sign-in');
  }
});
