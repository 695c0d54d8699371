import { randomUUID } from 'node:crypto';
import type { Answer, Call, MeteredSite } from './metered-site.ts';
import type { Route } from './routes.ts';

const JSON_HEADERS = { accept: 'application/json', 'content-type': 'application/json' };
const FORM = /<form action="([^"?]*)[^>]*>((?:<input [^>]*>)*)/g;

/** A user who may do everything, and whose pages are as full as the modules allow. */
export class Member {
  readonly #site: MeteredSite;
  readonly #account = { email: 'member@example.com', password: randomUUID() };
  /** For each form that a page has shown, what brings that page back after a refusal. */
  readonly #pages = new Map<string, string>();
  #session: Record<string, string> = {};

  constructor(site: MeteredSite) {
    this.#site = site;
  }

  async settle(): Promise<void> {
    await this.#create('/account/register', { ...this.#account, name: 'Member' });
    this.#site.store('update users_accounts set roles = ?', '["admin","editor"]');
    await this.#signIn();
    const text = (length: number) => '"'.repeat(length);
    for (const at of ['/blog', '/news']) {
      const tags = Array.from({ length: 20 }, (_, n) => n + text(58));
      const post = { title: 'Full', summary: text(300), body: text(100_000), tags };
      for (let n = 0; n < 10; n++) await this.#create(at, post);
      for (let n = 0; n < 50; n++)
        await this.#create(`${at}/comments/1`, { author: text(80), body: text(5000) });
    }
    // One short of the limits, so that one more can be added.
    for (let n = 0; n < 99; n++) await this.#create('/tasks/lists', { name: n + text(98) });
    for (let n = 0; n < 499; n++)
      await this.#create('/tasks/lists/1/tasks', { title: text(200), due_on: '2020-01-01' });
  }

  pathOf({ path }: Route): string {
    return path.replace(':slug', 'full').replace(/[:*]\w+/g, '1');
  }

  /** Values that the route takes, so that a bad one beside them gets as far as it can. */
  validFor(route: Route): Record<string, string> {
    const { email, password } = this.#account;
    const texts = ['title', 'body', 'author', 'name', 'token', 'refreshToken'].map((name) => [
      name,
      'a',
    ]);
    const known = { ...Object.fromEntries(texts), email, password, currentPassword: password };
    const page = this.#pages.get(`${route.method} ${this.pathOf(route)}`);
    return {
      ...Object.fromEntries(
        route.fields.filter((name) => name in known).map((name) => [name, known[name]]),
      ),
      ...(page && { _page: page }),
    };
  }

  /** Signs in again if an earlier request has ended the session. */
  async send(call: Call): Promise<Answer> {
    const attempt = () =>
      this.#site.send({ ...call, headers: { ...call.headers, ...this.#session } });
    let answer = await attempt();
    const isAsked = answer.status === 401 || answer.headers.get('location')?.includes('/sign-in?');
    if (isAsked && (await this.#profile()).status !== 200) {
      await this.#signIn();
      answer = await attempt();
    }
    for (const [, path, hidden] of answer.text.matchAll(FORM)) {
      const valueOf = (name: string) =>
        new RegExp(`name="${name}" value="([^"?]*)"`).exec(hidden!)?.[1];
      const page = valueOf('_page');
      if (page) this.#pages.set(`${valueOf('_method') ?? 'POST'} ${path}`, page);
    }
    return answer;
  }

  #profile(): Promise<Answer> {
    return this.#site.send({
      method: 'GET',
      path: '/account',
      headers: { ...JSON_HEADERS, ...this.#session },
    });
  }

  async #signIn(): Promise<void> {
    this.#session = {};
    const { headers, text } = await this.#create('/account/sign-in', this.#account);
    const cookie = headers
      .getSetCookie()
      .map((each) => each.split(';')[0])
      .join('; ');
    this.#session = { cookie, 'x-csrf-token': JSON.parse(text).csrfToken };
  }

  async #create(path: string, json: object): Promise<Answer> {
    const headers = { ...JSON_HEADERS, ...this.#session };
    const answer = await this.#site.send({
      method: 'POST',
      path,
      headers,
      body: JSON.stringify(json),
    });
    if (answer.status === 200 || answer.status === 201) return answer;
    throw new Error(`POST ${path} gave ${answer.status}: ${answer.text.slice(0, 500)}`);
  }
}
