import { randomInt, randomUUID } from 'node:crypto';
import type { Answer, Balancer, Call } from './balancer.ts';
import type { Ledger } from './ledger.ts';

/** What only its owner may see: tasks and lists, the address, and the name in the page's menu. */
const PRIVATE = /private-(\d+)-|person-(\d+)@example|class="users-menu">\s*<a [^>]*>Person (\d+)</g;

const pick = <Item>(items: Item[]) => items[randomInt(items.length)]!;

/** A visitor of the site, or after `register` a signed-in user. */
export class Person {
  readonly #number: number;
  readonly #email: string;
  readonly #balancer: Balancer;
  readonly #ledger: Ledger;
  #cookie = '';
  #list = 0;
  #requests = 0;

  constructor(number: number, balancer: Balancer, ledger: Ledger) {
    this.#number = number;
    this.#email = `person-${number}@example.com`;
    this.#balancer = balancer;
    this.#ledger = ledger;
  }

  async register(): Promise<void> {
    const json = { name: `Person ${this.#number}`, email: this.#email, password: randomUUID() };
    const answer = await this.#send({ path: '/account/register', json });
    this.#cookie =
      answer?.headers['set-cookie']?.map((each) => each.split(';')[0]).join('; ') ?? '';
    if (!this.#cookie) throw new Error(`Registering failed: ${answer?.status} ${answer?.body}`);
    await this.#addList();
    await this.#publish();
  }

  async isSignedIn(): Promise<boolean> {
    return (await this.#send({ path: '/account' }))?.body.includes(this.#email) ?? false;
  }

  /** Does one thing, chosen at random. */
  act(): Promise<unknown> {
    const { posts, listIds } = this.#ledger;
    const ofAnybody = [
      () => this.#read('/'),
      () => this.#read('/blog'),
      () => this.#read(`/blog/${pick(posts).slug}`),
      () => this.comment(),
    ];
    const ofUsers = [
      () => this.#publish(),
      () => (randomInt(20) === 0 ? this.#addList() : this.#addTask()),
      () => this.#read(`/tasks/lists/${this.#list}`),
      // Mostly another user's, which must not be found.
      () => this.#read(`/tasks/lists/${pick(listIds)}`, 404),
      () => this.#read('/account'),
    ];
    return pick(this.#cookie ? [...ofAnybody, ...ofUsers] : ofAnybody)();
  }

  async comment(options: Pick<Call, 'port' | 'onAccepted'> = {}): Promise<void> {
    const post = pick(this.#ledger.posts.filter(({ authorEmail }) => authorEmail !== this.#email));
    const body = this.#ledger.uniqueText('comment-text');
    const call = {
      ...options,
      path: `/blog/comments/${post.id}`,
      json: { author: 'A reader', body },
    };
    if (await this.#write(body, call)) this.#ledger.mails.set(body, post.authorEmail);
  }

  async #publish(): Promise<void> {
    const title = this.#ledger.uniqueText('post');
    const json = { title, body: 'Some *text*.', tags: ['faults'] };
    const post = await this.#write<{ id: number; slug: string }>(title, { path: '/blog', json });
    if (post) this.#ledger.posts.push({ ...post, authorEmail: this.#email });
  }

  async #addList(): Promise<void> {
    const name = this.#ledger.uniqueText(`private-${this.#number}-list`);
    const list = await this.#write<{ id: number }>(name, { path: '/tasks/lists', json: { name } });
    if (list) this.#ledger.listIds.push((this.#list = list.id));
  }

  async #addTask(): Promise<void> {
    const title = this.#ledger.uniqueText(`private-${this.#number}-task`);
    await this.#write(title, { path: `/tasks/lists/${this.#list}/tasks`, json: { title } });
  }

  async #write<Saved>(text: string, call: Omit<Call, 'headers'>): Promise<Saved | undefined> {
    const answer = await this.#send(call);
    if (answer?.status !== 201) return undefined;
    this.#ledger.writes.push(text);
    return JSON.parse(answer.body);
  }

  #read(path: string, expectedStatus?: number) {
    return this.#send({ path }, 'text/html', expectedStatus);
  }

  async #send(
    call: Omit<Call, 'headers'>,
    accept = 'application/json',
    expectedStatus?: number,
  ): Promise<Answer | undefined> {
    const { tally } = this.#ledger;
    // The site takes 60 writes a minute from an address, so each person has a range of them.
    const address = `10.0.${this.#number}.${this.#requests++ % 256}`;
    const headers = { accept, cookie: this.#cookie, 'x-forwarded-for': address };
    const outcome = await this.#balancer.send({ ...call, headers });
    tally.add(outcome, expectedStatus);
    if (typeof outcome === 'string') return undefined;

    const owners = Array.from(outcome.body.matchAll(PRIVATE), ([, a, b, c]) => Number(a ?? b ?? c));
    const other = owners.find((owner) => owner !== this.#number);
    if (other !== undefined) {
      this.#ledger.leaks.push(`${call.path} showed person ${other} to person ${this.#number}`);
    } else if (owners.length > 0) this.#ledger.personalAnswers++;
    return outcome;
  }
}
