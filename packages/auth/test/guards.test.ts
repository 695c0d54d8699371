import {
  controller,
  createApp,
  defineApp,
  defineModule,
  get,
  injectable,
  view,
} from '@maxiter/core';
import { columns, Database, database, Model } from '@maxiter/database';
import { describe, expect, it } from 'vitest';
import {
  ApiTokens,
  Auth,
  auth,
  guest,
  identify,
  Jwts,
  Policies,
  rateLimit,
  role,
  scope,
  signedIn,
  signedInBy,
} from '../src/index.ts';
import { start } from './harness.ts';

const HTML = { accept: 'text/html,*/*;q=0.8' };

/** A module that knows only auth, with an action behind each guard. */
async function startVault(more = {}) {
  const ran = [];
  const guards = {
    signedIn,
    guest,
    editor: role('admin', 'editor'),
    reader: scope('read', 'list'),
    person: signedInBy('session'),
    limited: rateLimit({ limit: 5, windowMs: 1000 }),
  };
  const vault = defineModule({
    name: 'vault',
    imports: [auth],
    routes(routes) {
      for (const [name, guard] of Object.entries(guards)) {
        routes.get(`/${name}`, { name, middleware: [guard] }, () => (ran.push(name), 'secret'));
      }
    },
  });
  const site = await start({ app: { modules: [vault({ at: '/vault' })], ...more } });
  const token = async (id, scopes) =>
    site.bearer((await site.app.resolve(ApiTokens).create(id, { name: 'Test', scopes })).secret);
  return { ...site, ran, token };
}

describe('a guard', () => {
  it.each([
    ['signedIn', 'a visitor', (site) => site.client(), 401],
    ['signedIn', 'a bad token', (site) => site.bearer('nonsense'), 401],
    ['signedIn', 'a session', (site) => site.signIn('bob'), 200],
    ['signedIn', 'an API token', (site) => site.token('bob', []), 200],
    ['guest', 'a visitor', (site) => site.client(), 200],
    ['guest', 'a session', (site) => site.signIn('bob'), 403],
    ['editor', 'a visitor', (site) => site.client(), 401],
    ['editor', 'another user', (site) => site.signIn('bob'), 403],
    ['editor', 'a user without roles', (site) => site.signIn('sam'), 403],
    ['editor', 'an editor', (site) => site.signIn('ada'), 200],
    ['reader', 'one of two scopes', (site) => site.token('ada', ['read']), 403],
    ['reader', 'both scopes', (site) => site.token('ada', ['list', 'read']), 200],
    [
      'reader',
      'a narrow JWT',
      async (site) =>
        site.bearer(await site.app.resolve(Jwts).sign(site.known.ada, { scopes: [] })),
      403,
    ],
    ['reader', 'a session', (site) => site.signIn('bob'), 200],
    ['person', 'an API token', (site) => site.token('ada', ['*']), 403],
    ['person', 'a session', (site) => site.signIn('ada'), 200],
  ])('%s gives %s the same by HTTP, call and embed', async (name, _, clientOf, status) => {
    const site = await startVault();
    const client = await clientOf(site);
    const answers = [await client.get(`/vault/${name}`)];
    for (const path of ['/do', '/do-identified']) {
      answers.push(await client.do((ctx) => ctx.call(`vault:${name}`), { path }));
      answers.push(await client.do(() => view('host', { target: `vault:${name}` }), { path }));
    }
    expect(answers.map((each) => each.status)).toEqual(Array(5).fill(status));
    expect(site.ran).toHaveLength(status === 200 ? 5 : 0);
  });

  it('refuses the command line, and judges a user that code gives', async () => {
    const { run, as, known, ran } = await startVault();
    expect(await run('call', 'vault:signedIn')).toEqual({
      code: 1,
      text: expect.stringContaining('Sign in first'),
    });
    await expect(as(known.bob, (ctx) => ctx.call('vault:editor'))).rejects.toMatchObject({
      status: 403,
    });
    expect(ran).toEqual([]);
    expect((await as(known.ada, (ctx) => ctx.call('vault:editor'))).data).toBe('secret');
    expect((await as(known.eve, (ctx) => ctx.call('pages.me'))).data).toEqual({
      id: 'eve',
      tenant: 'globex',
    });
  });

  it('sends a browser to sign in, with the way back', async () => {
    const { client, origin } = await startVault({ http: { basePath: '/shop' } });
    const browser = client(HTML);
    const nextOf = ({ headers }) => {
      const url = new URL(headers.get('location'), origin);
      return [url.pathname, url.searchParams.get('next')];
    };
    expect(nextOf(await browser.get('/shop/vault/editor?a=1&b=%26'))).toEqual([
      '/shop/sign-in',
      '/shop/vault/editor?a=1&b=%26',
    ]);
    const posting = (referer) => browser.send('POST', '/shop/form', { headers: { referer } });
    expect(nextOf(await posting(`${origin}/shop/form?draft=1`))[1]).toBe('/shop/form?draft=1');
    expect(nextOf(await posting('https://other.example/form'))[1]).toBeNull();
    const nested = await browser.do((ctx) => ctx.call('vault:editor'), {
      path: '/shop/do-identified',
    });
    expect(nextOf(nested)[0]).toBe('/shop/sign-in');
  });

  it('knows Turbo for a browser, and tells htmx where to go', async () => {
    const { client, origin } = await startVault();
    const answer = async (headers) => {
      const { status, headers: got } = await client(headers).get('/vault/editor');
      return [status, got.get('location') ?? got.get('hx-redirect')];
    };
    const turbo = 'text/vnd.turbo-stream.html, text/html, application/xhtml+xml';
    expect(await answer({ accept: turbo })).toEqual([302, '/sign-in?next=%2Fvault%2Feditor']);
    for (const accept of ['*/*', 'text/html'])
      expect(await answer({ accept, 'hx-request': 'true', referer: `${origin}/page` })).toEqual([
        401,
        '/sign-in?next=%2Fpage',
      ]);
    for (const accept of ['application/json, text/html', 'text/html;q=0', '*/*'])
      expect(await answer({ accept })).toEqual([401, null]);
  });

  it('leaves a page its fallback, and does not redirect in circles', async () => {
    const { client } = await startVault();
    const page = await client(HTML).do(() =>
      view('host', { target: 'vault:editor', options: { fallback: '' } }),
    );
    expect([page.status, page.text.trim()]).toEqual([200, '[]']);
    const closed = await start({ app: { middleware: [signedIn] } });
    expect((await closed.client(HTML).get('/sign-in')).status).toBe(401);
  });

  it('tells other clients what is missing', async () => {
    const site = await startVault();
    const challenge = async (client, path) =>
      (await client.get(path)).headers.get('www-authenticate');
    expect(await challenge(site.client(), '/me')).toBe('Bearer realm="auth"');
    expect(await challenge(site.bearer('x'), '/me')).toBe(
      'Bearer realm="auth", error="invalid_token"',
    );
    expect(await challenge(await site.token('ada', []), '/vault/reader')).toBe(
      'Bearer realm="auth", error="insufficient_scope", scope="read list"',
    );
  });

  it('does not fall back on the cookie from a bad token, but does from a proxy’s Basic', async () => {
    const ada = await (await start()).signIn('ada');
    expect((await ada.get('/me', { authorization: 'Bearer x' })).status).toBe(401);
    expect((await ada.get('/me', { authorization: 'Basic eDp5' })).status).toBe(200);
  });

  it('keeps a token’s limits on a copy of its user', async () => {
    const client = await (await startVault()).token('ada', []);
    const work = (ctx) => ((ctx.user = { ...ctx.user, theme: 'dark' }), ctx.call('vault:reader'));
    expect((await client.do(work, { path: '/do-identified' })).status).toBe(403);
  });

  it('does not take the user of another mount of auth', async () => {
    const office = defineModule({
      name: 'office',
      imports: [auth],
      userSource: class {
        find(id) {
          return { id, staff: true };
        }
      },
      routes: (routes) =>
        routes.get('/office', { name: 'show', middleware: [signedIn] }, (_, ctx) => ctx.user),
    });
    const modules = [auth({ as: 'staff', at: '/staff' }), office({ bind: { auth: 'staff' } })];
    const site = await start({ app: { imports: [auth], modules, middleware: [identify] } });
    const customer = await site.signIn('ada');
    expect(await customer.status('/office')).toBe(401);
    expect(
      await site.bearer(await site.app.resolve(Jwts).sign(site.known.ada)).status('/office'),
    ).toBe(401);
    const clerk = site.client();
    await clerk.do(() => site.app.resolve(Auth, 'office').signIn({ id: 'ada' }));
    expect(await clerk.status()).toBe(401);
    expect(
      (await clerk.get('/office', { cookie: `${clerk.cookie}; ${customer.cookie}` })).data,
    ).toEqual({ id: 'ada', staff: true });
  });

  it('appears in the OpenAPI document and the tree', async () => {
    const { app } = await startVault();
    const { paths, components } = await app.openapi();
    expect(components.securitySchemes).toEqual({
      auth_session: { type: 'apiKey', in: 'cookie', name: 'auth_session' },
      Bearer: { type: 'http', scheme: 'bearer' },
    });
    expect(paths['/vault/reader'].get.security).toContainEqual({ Bearer: ['read', 'list'] });
    expect(paths['/vault/person'].get.security).toEqual([{ auth_session: [] }]);
    expect(Object.keys(paths['/vault/editor'].get.responses)).toEqual(
      expect.arrayContaining(['401', '403']),
    );
    expect(paths['/vault/limited'].get.responses).toHaveProperty('429');
    expect(paths['/do-identified/{id}'].get.security).toEqual([]);
    expect(app.describe().children.at(-1).actions[2].middleware).toEqual(['role(admin, editor)']);
  });
});

describe('tenants and policies', () => {
  @injectable()
  class Notes extends Model {
    constructor(db: Database) {
      super(db, { table: 'notes', tenant: true });
    }
  }

  class NotePolicy {
    read = (user, note) => user.id === note.owner || user.roles.includes('editor');
    vague = () => 'yes';
    slow = async () => false;
  }

  @controller('/notes', { middleware: [signedIn] })
  class NoteController {
    constructor(
      private readonly notes: Notes,
      private readonly policies: Policies,
    ) {}

    @get('/:id')
    async show({ id }) {
      const note = await this.notes.findOrFail(Number(id));
      this.policies.authorize(NotePolicy, 'read', note);
      return note;
    }
  }

  const up = (db) =>
    db.schema
      .createTable('notes')
      .$call(columns.id)
      .$call(columns.tenant)
      .addColumn('owner', 'text')
      .execute();
  const notes = defineModule({
    name: 'notes',
    imports: [database, auth],
    controllers: { notes: NoteController },
    models: [Notes],
    policies: { notes: NotePolicy },
    migrations: { '0001': { up } },
  });

  it('get the tenant from the first guard, and keep one that is chosen behind it', async () => {
    const choose = (tenant) => (ctx, next) => ((ctx.tenant = tenant), next());
    const routes = (table) => {
      const add = (name, ...middleware) =>
        table.get(`/${name}`, { name, middleware }, (_, { tenant }) => ({ tenant }));
      add('before', choose('other'), signedIn);
      add('between', identify, choose('other'), signedIn);
    };
    const ada = await (await start({ app: { routes } })).signIn('ada');
    expect((await ada.get('/before')).data).toEqual({ tenant: 'acme' });
    expect((await ada.get('/between')).data).toEqual({ tenant: 'other' });
  });

  it('keep users and tenants from reading each other’s rows, whatever a request claims', async () => {
    const careless = (ctx, next) => ((ctx.tenant = ctx.request.headers['x-tenant']), next());
    const site = await start({ app: { modules: [notes()], middleware: [careless] } });
    const rows = ['ada', 'bob'].map((owner) => ({ owner, tenant_id: 'acme' }));
    await site.app.resolve(Database, 'notes').insertInto('notes').values(rows).execute();
    site.known.eve.roles = ['editor'];
    const statuses = async (id) => {
      const client = await site.signIn(id, site.client({ 'x-tenant': 'acme' }));
      return [
        await client.status('/notes/1?tenant=acme'),
        (await client.do((ctx) => ctx.call('notes:notes.show', { id: 2 }))).status,
      ];
    };
    expect(await statuses('ada')).toEqual([200, 200]);
    expect(await statuses('bob')).toEqual([403, 200]);
    expect(await statuses('eve')).toEqual([404, 404]);
    // A model refuses to run without a tenant.
    expect(await statuses('sam')).toEqual([500, 500]);
    const claiming = await site.app
      .resolve(Jwts)
      .sign(site.known.eve, { claims: { tenant: 'acme', sub: 'ada' } });
    expect((await site.bearer(claiming).get('/me')).data).toMatchObject({
      id: 'eve',
      tenant: 'globex',
    });
  });

  it('answer in views, and allow only on true', async () => {
    const site = await start({ app: { modules: [notes()], policies: { own: NotePolicy } } });
    const can = async (user, rule) =>
      (await site.as(user, () => site.app.render('can', { rule, note: { owner: 'bob' } }))).trim();
    const { bob, eve } = site.known;
    expect(
      await Promise.all([
        can(bob, 'own.read'),
        can(bob, 'notes:notes.read'),
        can(eve, 'own.read'),
        can(undefined, 'own.read'),
        can(bob, 'own.vague'),
      ]),
    ).toEqual(['true', 'true', 'false', 'false', 'false']);
    await expect(can(bob, 'own.slow')).rejects.toThrow('returned a promise');
    await expect(can(undefined, 'own.raed')).rejects.toThrow('no rule NotePolicy.raed');
    await expect(can(bob, 'notes.read')).rejects.toThrow('which has own');
    const authorize = () => site.app.resolve(Policies).authorize(NotePolicy, 'read', {});
    expect((await site.client(HTML).do(authorize, { path: '/do-identified' })).status).toBe(302);
  });
});

describe('a mistake', () => {
  const boot = (app, env = {}) =>
    createApp(
      defineApp({
        ...app,
        modules: [database({ config: { url: ':memory:' } }), auth(), ...(app.modules ?? [])],
      }),
      { env },
    );
  class Nobody {
    find() {}
  }

  it.each([
    [
      'a guard without the import',
      { modules: [defineModule({ name: 'm', middleware: [signedIn] })()] },
      {},
      /signedIn[^]*add auth to the imports of "m"/,
    ],
    [
      'two user sources',
      {
        userSource: Nobody,
        modules: [defineModule({ name: 'm', imports: [auth], userSource: Nobody })()],
      },
      {},
      /"m" and "app" each give/,
    ],
    ['a source without find', { userSource: Map }, {}, /Map has no method find/],
    [
      'an unknown sign-in page',
      { signInPage: 'pages.gone' },
      {},
      /signInPage of "app" is "pages.gone"/,
    ],
    [
      'seconds for milliseconds',
      {},
      { AUTH_SESSION_IDLE_MS: '900' },
      /AUTH_SESSION_IDLE_MS, in milliseconds/,
    ],
    ['Redis without a URL', {}, { AUTH_DRIVER: 'redis', REDIS_URL: '' }, /Set REDIS_URL/],
    ['production without a key', {}, { NODE_ENV: 'production', APP_KEY: '' }, /MX_KEY_MISSING/],
    [
      'production with a weak key',
      {},
      { NODE_ENV: 'production', APP_KEY: 'secret' },
      /MX_KEY_WEAK/,
    ],
  ])('stops the boot: %s', async (_, app, env, message) => {
    await expect(boot(app, env)).rejects.toThrow(message);
  });

  it('is refused where a guard is made', () => {
    expect(() => role()).toThrow('cannot work');
    expect(() => role(['a'])).toThrow('cannot work');
    expect(() => signedInBy('cookie')).toThrow('cannot work');
    expect(() => scope('a b')).toThrow('no list of scopes');
    expect(() => rateLimit({ limit: 5, windowMs: 60 })).toThrow('one second');
    expect(() => rateLimit({ limit: 5, windowMs: 1000, by: 'ip' })).toThrow('cannot count by');
  });

  it('is named when there is no user source to sign in with', async () => {
    const site = await start({ app: { userSource: undefined } });
    expect((await site.client().send('POST', '/sign-in/ada')).data.detail).toContain('userSource');
  });
});
