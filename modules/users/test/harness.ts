import { auth, role, scope, signedIn } from '@maxiter/auth';
import { controller, createApp, defineApp, get, view } from '@maxiter/core';
import { database } from '@maxiter/database';
import { Inbox, mail } from '@maxiter/mail';
import { databases } from '@maxiter/presets/databases';
import { onTestFinished, vi } from 'vitest';
import { Accounts, users } from '../src/index.ts';

export const PASSWORD = 'plum orbit lantern';
export const NEW_PASSWORD = 'quiet harbour violin';

// The least that auth allows. Its own tests cover the default.
const CHEAP = { memoryKib: 7168, passes: 1 };

@controller()
class Pages {
  @get('/')
  home() {
    return view('page', { text: 'Home' });
  }

  @get('/private', { middleware: [signedIn] })
  private(_, ctx) {
    return view('page', { text: `Hello, ${ctx.user.name}` });
  }

  @get('/desk', { middleware: [role('editor')] })
  desk(_, ctx) {
    return { tenant: ctx.tenant };
  }

  @get('/posts', { middleware: [scope('posts:read')] })
  posts() {
    return [];
  }
}

/** A site with accounts, listening on loopback. */
export async function start({
  on = databases[0],
  config = {},
  authConfig = {},
  modules = [mail()],
  app: more = {},
  env = {},
} = {}) {
  const db = await on.create();
  const [printed, logged] = [[], []];
  const definition = defineApp({
    root: new URL('./site/', import.meta.url),
    controllers: { pages: Pages },
    modules: [
      database({ config: { url: db.url } }),
      auth({ config: { passwords: CHEAP, ...authConfig } }),
      users({ at: '/account', config }),
      ...modules,
    ],
    ...more,
  });
  const print = (text) => printed.push(text);
  const app = await createApp(definition, {
    env,
    log: { level: 'debug', handler: (entry) => void logged.push(entry) },
    output: { line: print, error: print },
  });
  if ((await app.run(['migrate'])) !== 0) throw new Error(printed.join('\n'));
  const origin = await app.listen({ port: 0, signals: false });
  let count = 0;

  const site = {
    app,
    origin,
    db,
    logged,
    stop: () => app.close().then(db.drop),
    client: (headers = {}) => new Client(origin, headers),
    account: (values = {}) =>
      app.resolve(Accounts).create({
        email: `user${++count}@example.com`,
        name: 'Ada',
        password: PASSWORD,
        ...values,
      }),
    async signIn({ email }, password = PASSWORD) {
      const client = site.client();
      const { status } = await client.json('POST', '/account/sign-in', { email, password });
      if (status !== 200) throw new Error(`Signing in gave ${status}`);
      return client;
    },
    async run(...argv) {
      printed.length = 0;
      return { code: await app.run(argv), text: printed.join('\n') };
    },
    /** Waits for the nth mail with this subject, and gives its link. */
    mailed: (address, subject, nth = 0) =>
      vi.waitFor(
        () => {
          const messages = app.resolve(Inbox).to(address);
          const { text } = messages.filter((each) => subject.test(each.subject))[nth];
          const link = new URL(/http\S+/.exec(text)[0]);
          return { link: link.href, token: link.searchParams.get('token') };
        },
        { timeout: 20_000 },
      ),
  };
  return site;
}

/** A site that lasts for the running test. */
export async function startForTest(options) {
  const site = await start(options);
  onTestFinished(site.stop);
  return site;
}

/** Keeps cookies, and follows no redirect. */
class Client {
  cookie = '';

  constructor(origin, headers) {
    Object.assign(this, { origin, headers });
  }

  async #send(method, path, headers, body) {
    const response = await fetch(new URL(path, this.origin), {
      method,
      ...(body && { body }),
      redirect: 'manual',
      headers: { cookie: this.cookie, ...this.headers, ...headers },
    });
    for (const line of response.headers.getSetCookie()) this.cookie = line.split(';')[0];
    const text = await response.text();
    const data = /json/.test(response.headers.get('content-type')) ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, data };
  }

  json(method, path, body) {
    const headers = {
      accept: 'application/json',
      ...(body && { 'content-type': 'application/json' }),
    };
    return this.#send(method, path, headers, body && JSON.stringify(body));
  }

  page(path) {
    return this.#send('GET', path, { accept: 'text/html' });
  }

  form(path, fields) {
    return this.#send('POST', path, { accept: 'text/html' }, new URLSearchParams(fields));
  }

  async status(path = '/account') {
    return (await this.json('GET', path)).status;
  }
}
