import { Auth, auth, Jwts, signedIn } from '@maxiter/auth';
import { controller, defineModule, get, injectable, Instance, on, post, put } from '@maxiter/core';
import { columns, Database, database, Model } from '@maxiter/database';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { AccountCreated, Accounts, Credentials, Registration, users } from '../src/index.ts';
import { NEW_PASSWORD, PASSWORD, startForTest } from './harness.ts';

const input = z.record(z.string(), z.string());

@controller('/api')
class Api {
  constructor(
    private readonly accounts: Accounts,
    private readonly credentials: Credentials,
    private readonly registration: Registration,
    private readonly jwts: Jwts,
    private readonly signIns: Auth,
    private readonly db: Database,
  ) {}

  @post('/users', { input })
  async register(user) {
    return this.#answer(await this.registration.register({ ...user, name: user.username }));
  }

  @post('/login', { input })
  async login({ email, password }) {
    const account = await this.credentials.authenticate(email, password);
    if (!account) throw this.signIns.unauthorized('Wrong');
    return this.#answer(account);
  }

  @put('/user', { input, middleware: [signedIn] })
  async update({ email, password, ...profile }, { user: { id } }) {
    const account = await this.db.atomic(async () => {
      if (email) await this.credentials.setEmail(id, email);
      if (password) await this.credentials.setPassword(id, password);
      return this.accounts.updateProfile(id, profile);
    });
    return this.#answer(account);
  }

  @get('/profiles/:username')
  async profile({ username }) {
    return { bio: (await this.accounts.findByUsername(username)).bio };
  }

  async #answer(account) {
    return { email: account.email, token: await this.jwts.sign(account) };
  }
}

it('another module builds an API of its own on the services', async () => {
  const api = defineModule({
    name: 'api',
    imports: [database, auth, users],
    controllers: { api: Api },
  });
  const site = await startForTest({ modules: [api()], authConfig: { scheme: 'Token' } });
  const send = (path, body) => site.client().json('POST', `/api/${path}`, body);
  const holder = ({ data }) => site.client({ authorization: `Token ${data.token}` });
  await site.account({ username: 'taken' });
  const ada = holder(
    await send('users', { username: 'Ada', email: 'a@example.com', password: PASSWORD }),
  );

  const changes = { email: 'b@example.com', password: NEW_PASSWORD, bio: 'Counts' };
  const refused = await ada.json('PUT', '/api/user', { ...changes, username: 'Taken' });
  expect(refused.data.errors).toEqual({ username: ['Already taken'] });
  expect((await send('login', { email: 'a@example.com', password: PASSWORD })).status).toBe(200);

  const renewed = holder(await ada.json('PUT', '/api/user', changes));
  expect([await ada.status(), await renewed.status()]).toEqual([401, 200]);
  expect((await send('login', changes)).data.email).toBe('b@example.com');
  expect((await site.client().json('GET', '/api/profiles/ada')).data).toEqual({ bio: 'Counts' });
});

it('another module hears of accounts, joins them, and keeps their tenants apart', async () => {
  @injectable()
  class Tasks extends Model {
    constructor(db: Database) {
      super(db, { table: 'tasks', tenant: true });
    }
  }
  @injectable()
  class Starter {
    constructor(
      private readonly db: Database,
      private readonly accounts: Accounts,
    ) {}

    @on(AccountCreated)
    async add({ id }) {
      const { tenant } = await this.accounts.find(id);
      await this.db.insertInto('tasks').values({ owner_id: id, tenant_id: tenant }).execute();
    }
  }
  @controller()
  class TaskController {
    constructor(private readonly tasks: Tasks) {}

    @get('/tasks', { middleware: [signedIn] })
    async owners() {
      return (await this.tasks.list()).map((task) => task.owner_id);
    }
  }
  const up = (db) =>
    db.schema
      .createTable('tasks')
      .$call(columns.id)
      .$call(columns.tenant)
      .addColumn('owner_id', 'integer', (column) => column.references('users:accounts.id'))
      .execute();
  const tasks = defineModule({
    name: 'tasks',
    imports: [database, auth, users],
    controllers: { tasks: TaskController },
    models: [Tasks],
    listeners: [Starter],
    migrations: { '0001': { up } },
  });
  const site = await startForTest({ modules: [tasks()] });
  const [ada, eve] = [await site.account(), await site.account({ name: 'Eve' })];
  const bob = await site.account({ name: 'Bob', tenant: ada.tenant });
  expect((await (await site.signIn(bob)).json('GET', '/tasks')).data).toEqual([ada.id, bob.id]);

  const user = await site.app.resolve(Auth).findUser(eve.id);
  const result = await site.app
    .resolve(Instance)
    .run((ctx) => ctx.call('tasks:tasks.owners'), { user });
  expect(result.data).toEqual([eve.id]);
  expect(await site.app.resolve(Auth).findUser('nobody')).toBeUndefined();

  const names = site.app
    .resolve(Database, 'tasks')
    .selectFrom('tasks')
    .innerJoin('users:accounts as owner', 'owner.id', 'tasks.owner_id')
    .select('owner.name')
    .orderBy('tasks.id');
  expect((await names.execute()).map(({ name }) => name)).toEqual(['Ada', 'Eve', 'Bob']);
});

it('finds many accounts in one query', async () => {
  const site = await startForTest();
  const made = await Promise.all(
    Array.from({ length: 20 }, () => site.account({ password: undefined })),
  );
  const selects = vi.spyOn(site.app.resolve(Database, 'users'), 'selectFrom');
  expect((await site.app.resolve(Accounts).findMany(made.map(({ id }) => id))).size).toBe(20);
  expect(selects).toHaveBeenCalledTimes(1);
});
